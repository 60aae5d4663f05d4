#include "training/mixtures/forward_backward.h"

#include <algorithm>

namespace lexivox {
namespace {

// Less counts as no path at all, well before floats lose precision.
constexpr float kLeastPathWeight = 1e-25F;

}  // namespace

void ForwardBackward::Advance(const Eigen::ArrayXf& likelihoods) {
  weights_.setZero(likelihoods.size());
  if (!frames_.empty()) {
    for (const Entry& entry : frames_.back()) {
      for (const WeightedArc& arc : hmm_[entry.node])
        weights_[arc.to] += entry.posterior * arc.weight;
    }
  }
  weights_ *= likelihoods;
  float best = weights_.maxCoeff();
  if (best < kLeastPathWeight) best = (weights_ = likelihoods).maxCoeff();
  std::vector<Entry>& entries = frames_.emplace_back();
  for (uint32_t node = 0; node < weights_.size(); ++node) {
    if (weights_[node] > beam_ * best)
      entries.push_back({node, weights_[node] / best, likelihoods[node]});
  }
}

std::vector<std::vector<ForwardBackward::Entry>> ForwardBackward::Finish() {
  // `weights_` is each node's likelihood times its backward weight, in the next
  // frame.
  weights_.setZero();
  std::vector<float> backward;
  for (auto frame = frames_.rbegin(); frame != frames_.rend(); ++frame) {
    backward.clear();
    float total = 0;
    for (const Entry& entry : *frame) {
      float sum = 0;
      for (const WeightedArc& arc : hmm_[entry.node])
        sum += arc.weight * weights_[arc.to];
      backward.push_back(sum);
      total += entry.posterior * sum;
    }
    if (total < kLeastPathWeight) {  // The paths end here.
      backward.assign(backward.size(), 1);
      total = 0;
      for (const Entry& entry : *frame) total += entry.posterior;
    }
    weights_.setZero();
    for (size_t i = 0; i < frame->size(); ++i) {
      Entry& entry = (*frame)[i];
      entry.posterior *= backward[i] / total;
      weights_[entry.node] = entry.likelihood * backward[i] / total;
    }
  }
  return std::move(frames_);
}

}  // namespace lexivox
