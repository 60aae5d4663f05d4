#include "acoustic/gmm/scoring/acoustic_lookahead.h"

#include <algorithm>

namespace lexivox {

AcousticLookahead::AcousticLookahead(const SenoneGraph& graph, Kernel kernel)
    : kernel_(kernel), nodes_(graph.next_nodes.size() + graph.joins.size()) {
  job_.num_senones = graph.next_nodes.size();
  job_.loop_costs = graph.loop_costs.data();
  job_.exit_costs = graph.exit_costs.data();
  job_.next_nodes = graph.next_nodes.data();
  job_.joins = graph.joins.data();
  job_.num_joins = graph.joins.size();
  job_.word_end_nodes = graph.word_end_nodes.data();
  job_.num_word_ends = graph.word_end_nodes.size();
  job_.nodes = nodes_.data();
  job_.sum_stride =
      job_.num_senones + (job_.num_word_ends / kLineFloats + 2) * kLineFloats;
}

void AcousticLookahead::Run(const float* costs, size_t cost_stride,
                            size_t num_rows) {
  sums_.resize(std::max(sums_.size(), num_rows * job_.sum_stride));
  job_.costs = costs;
  job_.cost_stride = cost_stride;
  job_.num_frames = num_rows;
  job_.sums = sums_.data() + job_.sum_stride - job_.num_senones;
  kernel_.look_ahead(job_);
}

}  // namespace lexivox
