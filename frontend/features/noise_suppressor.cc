#include "frontend/features/noise_suppressor.h"

#include <algorithm>

namespace lexivox {
namespace {

constexpr float kMaxGain = 20;
constexpr float kPeakDecay = 0.85F;
constexpr float kMaskedShare = 0.2F;
constexpr Eigen::Index kSmoothingRadius = 4;

// Rises slowly and falls quickly, so it follows the lower envelope.
float TrackEnvelope(float envelope, float value) {
  const float rate = value >= envelope ? 0.005F : 0.5F;
  return (1 - rate) * envelope + rate * value;
}

}  // namespace

void NoiseSuppressor::Apply(Eigen::ArrayXf* energies) {
  const Eigen::Index size = energies->size();
  if (power_.size() == 0) {
    power_ = *energies;
    noise_ = floor_ = *energies / kMaxGain;
    peak_ = gain_ = Eigen::ArrayXf::Zero(size);
  }
  power_ = 0.7F * power_ + 0.3F * *energies;
  for (Eigen::Index i = 0; i < size; ++i) {
    noise_[i] = TrackEnvelope(noise_[i], power_[i]);
    const float signal = std::max(power_[i] - noise_[i], 1.0F);
    floor_[i] = TrackEnvelope(floor_[i], signal);
    const float peak = kPeakDecay * peak_[i];
    const float masked =
        signal < kPeakDecay * peak ? kMaskedShare * peak : signal;
    peak_[i] = std::max(peak, signal);
    gain_[i] = std::max(masked, floor_[i]);
  }
  gain_ = (gain_ / power_.max(1e-20F)).max(1 / kMaxGain).min(kMaxGain);
  for (Eigen::Index i = 0; i < size; ++i) {
    const Eigen::Index first = std::max<Eigen::Index>(i - kSmoothingRadius, 0);
    const Eigen::Index last = std::min(i + kSmoothingRadius, size - 1);
    (*energies)[i] *= gain_.segment(first, last - first + 1).mean();
  }
}

}  // namespace lexivox
