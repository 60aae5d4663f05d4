// The acoustic lookahead: a Viterbi pass backwards through a SenoneGraph.

#include <Eigen/Core>

#include "acoustic/gmm/scoring/kernel_parts.h"

namespace lexivox::LEXIVOX_ISA {
namespace {

using Senones = Eigen::Array<float, kFixedSenones, 1>;
using SenonesAt = Eigen::Map<const Senones>;

float Less(float a, float b) { return a < b ? a : b; }

// Returns the least sum. `nodes` are the next frame's, whose least is `least`.
float StepBack(const LookaheadJob& job, const float* costs, float least,
               float* sums) {
  const float* nodes = job.nodes;
  for (size_t i = 0, size = job.num_senones; i < size; ++i)
    sums[i] = nodes[job.next_nodes[i]];
  Senones lowest = Senones::Constant(__builtin_inff());
  for (size_t i = 0; i < job.num_senones; i += kFixedSenones) {
    const Senones sum =
        SenonesAt(costs + i) - least +
        (SenonesAt(nodes + i) + SenonesAt(job.loop_costs + i))
            .min(SenonesAt(sums + i) + SenonesAt(job.exit_costs + i));
    Eigen::Map<Senones>{sums + i} = sum;
    lowest = lowest.min(sum);
  }
  return lowest.minCoeff();
}

void FillNodes(const LookaheadJob& job, const float* sums) {
  float* const nodes = job.nodes;
  __builtin_memcpy(nodes, sums, job.num_senones * sizeof(float));
  float* out = nodes + job.num_senones;
  for (const Join *join = job.joins, *end = join + job.num_joins; join != end;
       ++join)
    *out++ = Less(Less(nodes[join->nodes[0]], nodes[join->nodes[1]]),
                  Less(nodes[join->nodes[2]], nodes[join->nodes[3]]));
}

}  // namespace

__attribute__((flatten)) void LookAhead(const LookaheadJob& job) {
  float least = 0;
  for (size_t frame = job.num_frames; frame-- > 0;) {
    const float* costs = job.costs + frame * job.cost_stride;
    float* sums = job.sums + frame * job.sum_stride;
    if (frame + 1 == job.num_frames) {
      __builtin_memcpy(sums, costs, job.num_senones * sizeof(float));
    } else {
      least = StepBack(job, costs, least, sums);
    }
    FillNodes(job, sums);
    *--sums = least;
    *--sums = least;
    for (size_t i = 0, size = job.num_word_ends; i < size; ++i)
      *--sums = job.nodes[job.word_end_nodes[i]];
  }
}

}  // namespace lexivox::LEXIVOX_ISA
