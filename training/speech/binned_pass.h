#ifndef LEXIVOX_TRAINING_SPEECH_BINNED_PASS_H_
#define LEXIVOX_TRAINING_SPEECH_BINNED_PASS_H_

#include <Eigen/Core>
#include <functional>
#include <string_view>
#include <vector>

#include "training/speech/training_set.h"
#include "training/workers.h"

namespace lexivox {

// A frame's share in a bin, such as a senone.
struct FrameShare {
  int32_t frame;
  int32_t bin;
  float weight;
};

struct BinnedFrames {
  Eigen::MatrixXf features;
  std::vector<FrameShare> shares;
};

// Each frame has the weight 1 in the bin of its label, if that is not negative.
BinnedFrames BinByLabels(Eigen::MatrixXf features,
                         const std::vector<int32_t>& labels);

using BinConsumer = std::function<void(
    size_t bin, const Eigen::MatrixXf& frames, const Eigen::VectorXf& weights)>;

// Sorts the frames that `produce` makes of each take by bin, a bounded number
// at a time, so that `consume` can work in matrix products. A bin's frames come
// in the order of the takes, and to one thread at a time.
void RunBinnedPass(const std::vector<const Take*>& takes, size_t num_bins,
                   std::string_view step, const Workers& workers,
                   const std::function<BinnedFrames(size_t index)>& produce,
                   const BinConsumer& consume);

}  // namespace lexivox

#endif  // LEXIVOX_TRAINING_SPEECH_BINNED_PASS_H_
