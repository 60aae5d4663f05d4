#ifndef LEXIVOX_ACOUSTIC_GMM_SCORING_ACOUSTIC_LOOKAHEAD_H_
#define LEXIVOX_ACOUSTIC_GMM_SCORING_ACOUSTIC_LOOKAHEAD_H_

#include "acoustic/gmm/scoring/senone_graph.h"
#include "base/line_vector.h"

namespace lexivox {

// What the best string of phones costs from each senone of a frame to the last
// frame that is known.
class AcousticLookahead {
 public:
  // The graph must outlive it.
  AcousticLookahead(const SenoneGraph& graph, Kernel kernel);
  AcousticLookahead(const AcousticLookahead&) = delete;
  AcousticLookahead& operator=(const AcousticLookahead&) = delete;

  void Run(const float* costs, size_t cost_stride, size_t num_rows);
  // By senone or stand-in, less a constant for each row.
  const float* Sums(size_t row) const {
    return job_.sums + row * job_.sum_stride;
  }

 private:
  Kernel kernel_;
  LookaheadJob job_{};
  LineVector<float> nodes_;
  LineVector<float> sums_;
};

}  // namespace lexivox

#endif  // LEXIVOX_ACOUSTIC_GMM_SCORING_ACOUSTIC_LOOKAHEAD_H_
