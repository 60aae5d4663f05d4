#include "training/augmentation/filters.h"

#include <Eigen/Core>
#include <algorithm>
#include <array>
#include <cmath>

namespace lexivox {
namespace {

// Keeps a filter's state out of the slow range of denormal numbers.
constexpr float kLeastSignal = 1e-20F;
constexpr float kFlatQuality = 0.7071F;

// A state-variable filter, whose output mixes the input with its band-pass and
// low-pass parts.
void MixFiltered(float frequency, float quality, std::array<float, 3> mix,
                 Samples* samples) {
  const float g = std::tan(float{M_PI} * std::min(frequency, 0.49F));
  const float norm = 1 / (1 + g * (g + 1 / quality));
  float band_state = 0;
  float low_state = 0;
  for (float& sample : *samples) {
    const float band =
        norm * (band_state + g * (sample + kLeastSignal - low_state));
    const float low = low_state + g * band;
    band_state = 2 * band - band_state + kLeastSignal;
    low_state = 2 * low - low_state;
    sample = mix[0] * sample + mix[1] * band / quality + mix[2] * low;
  }
}

Eigen::Map<Eigen::ArrayXf> AsArray(Samples* samples) {
  return {samples->data(), static_cast<Eigen::Index>(samples->size())};
}

}  // namespace

void LowPass(float frequency, Samples* samples) {
  MixFiltered(frequency, kFlatQuality, {0, 0, 1}, samples);
}

void HighPass(float frequency, Samples* samples) {
  MixFiltered(frequency, kFlatQuality, {1, -1, -1}, samples);
}

void Resonate(float frequency, float quality, float gain, Samples* samples) {
  MixFiltered(frequency, quality, {1, gain, 0}, samples);
}

// Schroeder's design: combs side by side, then all-pass filters in a row.
void Reverberate(float decay_seconds, float share, int sample_rate_hz,
                 Dice* dice, Samples* samples) {
  constexpr int kNumCombs = 6;
  constexpr int kNumAllPasses = 2;
  constexpr float kAllPassGain = 0.6F;
  const auto rate = static_cast<float>(sample_rate_hz);
  const auto size = static_cast<Eigen::Index>(samples->size());
  const auto echoes_of = [&](const Eigen::ArrayXf& input, Eigen::Index delay,
                             float gain) {
    Eigen::ArrayXf output = Eigen::ArrayXf::Zero(size);
    for (Eigen::Index at = delay; at < size; at += delay) {
      const Eigen::Index count = std::min(delay, size - at);
      output.segment(at, count) = input.segment(at - delay, count) +
                                  gain * output.segment(at - delay, count) +
                                  kLeastSignal;
    }
    return output;
  };
  const Eigen::ArrayXf direct = AsArray(samples);
  Eigen::ArrayXf room = Eigen::ArrayXf::Zero(size);
  for (int i = 0; i < kNumCombs; ++i) {
    const float seconds = dice->Between(0.008F, 0.045F);
    room += (i % 2 == 0 ? 1.0F : -1.0F) *
            echoes_of(direct, std::lround(seconds * rate),
                      std::pow(1e-3F, seconds / decay_seconds));
  }
  for (int i = 0; i < kNumAllPasses; ++i)
    room =
        (1 - kAllPassGain * kAllPassGain) *
            echoes_of(room, std::lround(dice->Between(0.001F, 0.006F) * rate),
                      kAllPassGain) -
        kAllPassGain * room;
  AsArray(samples) += room * std::sqrt(share * direct.square().sum() /
                                       (room.square().sum() + kLeastSignal));
}

float LevelOf(Span<float> samples, int sample_rate_hz) {
  const size_t block = sample_rate_hz / 8;
  float most = kLeastSignal;
  for (size_t first = 0; first < samples.size(); first += block) {
    const auto count =
        static_cast<Eigen::Index>(std::min(block, samples.size() - first));
    most =
        std::max(most, Eigen::Map<const Eigen::VectorXf>(&samples[first], count)
                           .squaredNorm());
  }
  return std::sqrt(most / static_cast<float>(block));
}

}  // namespace lexivox
