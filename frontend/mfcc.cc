#include "frontend/mfcc.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace lexivox {
namespace {

constexpr float kInt16Scale = 32768;
// Keeps the power spectrum finite whatever a float file holds.
constexpr float kMaxSample = 1e5F;
constexpr float kEnergyFloor = 1e-4F;
// On the 16-bit scale; far below the smallest step of a 16-bit recording.
constexpr float kBlankRange = 0.01F;

}  // namespace

Mfcc::Mfcc(const MfccConfig& config, FrameHandler handler)
    : config_(config),
      handler_(std::move(handler)),
      filter_bank_(config),
      cepstral_matrix_(CepstralMatrix(config)),
      window_(0.54F - 0.46F * Eigen::ArrayXf::LinSpaced(config.frame_samples, 0,
                                                        2 * M_PI)
                                  .cos()),
      windowed_(Eigen::ArrayXf::Zero(config.fft_size)),
      spectrum_(config.fft_size / 2 + 1) {
  fft_.SetFlag(Eigen::FFT<float>::HalfSpectrum);
}

void Mfcc::Accept(Span<float> samples) {
  const size_t num_kept = pending_.size();
  pending_.resize(num_kept + samples.size());
  float* emphasized = pending_.data() + num_kept;
  float previous = previous_sample_;
  for (const float raw : samples) {
    const float sample = std::abs(raw) <= kMaxSample ? raw * kInt16Scale : 0;
    *emphasized++ = sample - config_.preemphasis * previous;
    previous = sample;
  }
  previous_sample_ = previous;
  size_t start = 0;
  for (; start + config_.frame_samples <= pending_.size();
       start += config_.shift_samples)
    EmitFrame(&pending_[start]);
  pending_.erase(pending_.begin(),
                 pending_.begin() + static_cast<ptrdiff_t>(start));
}

void Mfcc::Finish() {
  if (pending_.empty()) return;
  pending_.resize(config_.frame_samples);
  EmitFrame(pending_.data());
  pending_.clear();
}

void Mfcc::EmitFrame(const float* samples) {
  const Eigen::Map<const Eigen::ArrayXf> frame(samples, config_.frame_samples);
  frame_.is_blank = frame.maxCoeff() - frame.minCoeff() < kBlankRange;
  windowed_.head(frame.size()) =
      (frame - (config_.remove_dc ? frame.mean() : 0.0F)) * window_;
  fft_.fwd(spectrum_.data(), windowed_.data(), config_.fft_size);
  power_ = spectrum_.abs2();
  filter_bank_.Apply(power_, &frame_.energies);
  energies_ = frame_.energies;
  // Digital silence says nothing of the room, so the noise estimate skips it.
  if (config_.remove_noise && !frame_.is_blank)
    noise_suppressor_.Apply(&energies_);
  energies_ = (energies_ + kEnergyFloor).log();
  frame_.cepstrum.noalias() = cepstral_matrix_ * energies_.matrix();
  handler_(frame_);
}

}  // namespace lexivox
