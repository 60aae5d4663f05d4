#include "frontend/features/cepstral_mean.h"

namespace lexivox {
namespace {

constexpr float kMeanMemoryFrames = 1000;
constexpr float kPriorMeanFrames = 150;

}  // namespace

CepstralMean::CepstralMean(const FrontendConfig& config)
    : sum(Eigen::VectorXf::Zero(config.mfcc.num_cepstra)),
      sum_of_squares(sum),
      subtracts_mean_(config.subtract_mean),
      normalizes_variance_(config.normalize_variance),
      prior_(Eigen::Map<const Eigen::VectorXf>(
          config.prior_mean.data(),
          static_cast<Eigen::Index>(config.prior_mean.size()))) {}

void CepstralMean::Add(const Eigen::VectorXf& cepstrum) {
  const float kept = count > kMeanMemoryFrames ? kMeanMemoryFrames / count : 1;
  sum = kept * sum + cepstrum;
  sum_of_squares = kept * sum_of_squares + cepstrum.cwiseAbs2();
  count = kept * count + 1;
}

Normalization CepstralMean::Value() const {
  Normalization value{Eigen::VectorXf::Zero(sum.size()),
                      Eigen::VectorXf::Ones(sum.size())};
  if (!subtracts_mean_ || count == 0) return value;
  value.mean = sum / count;
  if (normalizes_variance_)
    value.scale = (sum_of_squares / count - value.mean.cwiseAbs2())
                      .array()
                      .max(0.01F)
                      .rsqrt();
  // The prior steadies the shape of the spectrum. It cannot know the gain,
  // which is the first coefficient.
  if (prior_.size() > 0)
    value.mean.tail(sum.size() - 1) =
        (sum + kPriorMeanFrames * prior_).tail(sum.size() - 1) /
        (count + kPriorMeanFrames);
  return value;
}

}  // namespace lexivox
