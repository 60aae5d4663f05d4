#include "frontend/cepstral_mean.h"

namespace lexivox {
namespace {

constexpr float kMeanMemoryFrames = 1000;
constexpr float kPriorFrames = 150;

}  // namespace

CepstralMean::CepstralMean(const FrontendConfig& config)
    : is_enabled_(config.subtract_mean),
      prior_(Eigen::Map<const Eigen::VectorXf>(
          config.prior_mean.data(),
          static_cast<Eigen::Index>(config.prior_mean.size()))),
      sum_(Eigen::VectorXf::Zero(config.mfcc.num_cepstra)) {}

void CepstralMean::Add(const Eigen::VectorXf& cepstrum) {
  if (count_ > kMeanMemoryFrames) {
    sum_ *= kMeanMemoryFrames / count_;
    count_ = kMeanMemoryFrames;
  }
  sum_ += cepstrum;
  ++count_;
}

Eigen::VectorXf CepstralMean::Value() const {
  if (!is_enabled_ || count_ == 0) return Eigen::VectorXf::Zero(sum_.size());
  if (prior_.size() == 0) return sum_ / count_;
  // The prior steadies the shape of the spectrum. It cannot know the gain,
  // which is the first coefficient.
  Eigen::VectorXf mean =
      (sum_ + kPriorFrames * prior_) / (count_ + kPriorFrames);
  mean[0] = sum_[0] / count_;
  return mean;
}

}  // namespace lexivox
