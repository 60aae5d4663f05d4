#ifndef LEXIVOX_TRAINING_MIXTURES_FORWARD_BACKWARD_H_
#define LEXIVOX_TRAINING_MIXTURES_FORWARD_BACKWARD_H_

#include <Eigen/Core>
#include <vector>

#include "base/ragged_array.h"

namespace lexivox {

// An HMM whose arcs, self-loops included, bear weights like probabilities. A
// path may start and end at any node.
struct WeightedArc {
  uint32_t to;
  float weight;
};
using WeightedHmm = RaggedArray<WeightedArc>;

// The posteriors of an HMM's nodes in each frame.
class ForwardBackward {
 public:
  struct Entry {
    uint32_t node;
    float posterior;
    float likelihood;
  };

  // Nodes are dropped whose forward weight is below `beam` times the best's.
  ForwardBackward(const WeightedHmm& hmm, float beam)
      : hmm_(hmm), beam_(beam) {}

  // Takes the likelihood of each node in the next frame, on any scale. If no
  // path goes on, new ones start.
  void Advance(const Eigen::ArrayXf& likelihoods);
  // By frame. The last call.
  std::vector<std::vector<Entry>> Finish();

 private:
  const WeightedHmm& hmm_;
  float beam_;
  std::vector<std::vector<Entry>>
      frames_;              // With forward weights until Finish().
  Eigen::ArrayXf weights_;  // By node.
};

}  // namespace lexivox

#endif  // LEXIVOX_TRAINING_MIXTURES_FORWARD_BACKWARD_H_
