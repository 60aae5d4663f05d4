#include "frontend/features/mfcc.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

namespace lexivox {
namespace {

constexpr float kInt16Scale = 32768;
constexpr float kEnergyFloor = 1e-4F;
// On the 16-bit scale; far below the smallest step of a 16-bit recording.
constexpr float kBlankRange = 0.01F;

Eigen::ArrayXf WindowOf(const MfccConfig& config) {
  const Eigen::ArrayXf hanning =
      (0.5F -
       0.5F *
           Eigen::ArrayXf::LinSpaced(config.frame_samples, 0, 2 * M_PI).cos())
          .max(0.0F);
  if (config.window == Window::kHamming) return 0.08F + 0.92F * hanning;
  const float power = config.window == Window::kPovey
                          ? 0.85F
                          : (config.window == Window::kHanning ? 1.0F : 0.0F);
  return hanning.unaryExpr(
      [power](float value) { return std::pow(value, power); });
}

// Audio of a lower rate leaves the upper filters empty, which no training
// speech did. They follow the highest ones that it fills, as they mostly do in
// speech.
void ExtendBand(Eigen::Index num_heard, Eigen::ArrayXf* energies) {
  constexpr Eigen::Index kNumFollowed = 3;
  constexpr float kFallForEachFilter = 0.75F;
  if (num_heard < kNumFollowed || num_heard == energies->size()) return;
  float energy = std::exp(
      (energies->segment(num_heard - kNumFollowed, kNumFollowed) + kEnergyFloor)
          .log()
          .mean());
  for (float& missing : energies->tail(energies->size() - num_heard))
    missing = energy *= kFallForEachFilter;
}

}  // namespace

Mfcc::Mfcc(const MfccConfig& config, FrameHandler handler)
    : config_(config),
      handler_(std::move(handler)),
      filter_bank_(config),
      cepstral_matrix_(CepstralMatrix(config)),
      window_(WindowOf(config)),
      num_heard_filters_(config.num_filters),
      spectrum_(config.fft_size),
      num_to_mirror_(config.centres_frames
                         ? config.frame_samples / 2 - config.shift_samples / 2
                         : 0),
      windowed_(Eigen::ArrayXf::Zero(config.fft_size)) {}

void Mfcc::SetSourceRate(int sample_rate_hz) {
  // What a resampler passes, as a share of the rate.
  constexpr double kPassBand = 0.46;
  num_heard_filters_ =
      sample_rate_hz < config_.sample_rate_hz
          ? filter_bank_.NumCentredBelow(kPassBand * sample_rate_hz)
          : config_.num_filters;
}

void Mfcc::Accept(Span<float> samples) {
  const size_t num_kept = pending_.size();
  pending_.resize(num_kept + samples.size());
  float* emphasized = pending_.data() + num_kept;
  const float preemphasis =
      config_.style == MfccStyle::kSphinx ? config_.preemphasis : 0;
  float previous = previous_sample_;
  for (const float raw : samples) {
    const float sample = SoundSample(raw) * kInt16Scale;
    *emphasized++ = sample - preemphasis * previous;
    previous = sample;
  }
  previous_sample_ = previous;
  if (num_to_mirror_ > 0 && pending_.size() >= num_to_mirror_) {
    const std::vector<float> mirrored(
        pending_.rend() -
            static_cast<ptrdiff_t>(std::exchange(num_to_mirror_, 0)),
        pending_.rend());
    pending_.insert(pending_.begin(), mirrored.begin(), mirrored.end());
  }
  EmitWholeFrames();
}

void Mfcc::EmitWholeFrames() {
  size_t start = 0;
  for (; start + config_.frame_samples <= pending_.size();
       start += config_.shift_samples)
    EmitFrame(&pending_[start]);
  pending_.erase(pending_.begin(),
                 pending_.begin() + static_cast<ptrdiff_t>(start));
}

void Mfcc::Finish() {
  if (config_.centres_frames) {
    // A frame counts if the stream reaches its centre.
    const size_t size = pending_.size();
    const size_t reach =
        (config_.frame_samples + 1) / 2 - config_.shift_samples % 2;
    for (size_t i = 0; i < std::min(reach, size); ++i)
      pending_.push_back(pending_[size - 1 - i]);
    EmitWholeFrames();
    pending_.clear();
  }
  if (pending_.empty() || config_.style != MfccStyle::kSphinx) return;
  pending_.resize(config_.frame_samples);
  EmitFrame(pending_.data());
  pending_.clear();
}

// Returns the frame's energy before emphasis.
float Mfcc::PrepareKaldiFrame(Eigen::Ref<Eigen::ArrayXf> frame) {
  // Uniform noise of this width has the variance that the setting names.
  const float width = config_.dither * std::sqrt(12.0F);
  for (float& sample : frame)
    sample += width * (static_cast<float>(dither_source_()) /
                           static_cast<float>(std::minstd_rand::max()) -
                       0.5F);
  const float energy = frame.square().sum();
  for (Eigen::Index i = frame.size(); i-- > 0;)
    frame[i] -= config_.preemphasis * frame[std::max<Eigen::Index>(i - 1, 0)];
  return energy;
}

void Mfcc::EmitFrame(const float* samples) {
  auto frame = windowed_.head(config_.frame_samples);
  frame = Eigen::Map<const Eigen::ArrayXf>(samples, config_.frame_samples);
  frame_.is_blank = frame.maxCoeff() - frame.minCoeff() < kBlankRange;
  if (config_.remove_dc) frame -= frame.mean();
  const bool is_kaldi = config_.style == MfccStyle::kKaldi;
  const float energy = is_kaldi ? PrepareKaldiFrame(frame) : 0;
  frame *= window_;
  filter_bank_.Apply(spectrum_.Of(windowed_), &frame_.energies);
  ExtendBand(num_heard_filters_, &frame_.energies);
  energies_ = frame_.energies;
  // Digital silence says nothing of the room, so the noise estimate skips it.
  if (config_.remove_noise && !frame_.is_blank)
    noise_suppressor_.Apply(&energies_);
  constexpr float kKaldiFloor = std::numeric_limits<float>::epsilon();
  energies_ =
      (energies_ + (is_kaldi ? 0 : kEnergyFloor)).max(kKaldiFloor).log();
  frame_.cepstrum.noalias() = cepstral_matrix_ * energies_.matrix();
  if (config_.use_energy)
    frame_.cepstrum[0] =
        std::log(std::max({energy, config_.energy_floor, kKaldiFloor}));
  handler_(frame_);
}

}  // namespace lexivox
