#ifndef LEXIVOX_FRONTEND_FEATURES_FRONTEND_CONFIG_H_
#define LEXIVOX_FRONTEND_FEATURES_FRONTEND_CONFIG_H_

#include <cmath>
#include <cstdint>

#include "base/array.h"
#include "frontend/features/frame_clock.h"

namespace lexivox {

enum class CepstralTransform : int32_t { kLegacy, kDct, kHtk };

enum class Window : int32_t { kPovey, kHamming, kHanning, kRectangular };

// Sphinx emphasizes the stream, pads a last frame, and its filters are
// triangles in hertz. Kaldi emphasizes each frame, drops a last partial one,
// and its filters are triangles in mels.
enum class MfccStyle : int32_t { kSphinx, kKaldi };

inline constexpr int32_t kLeastFftSize = 32;

// How samples become cepstra. The defaults are those of CMU Sphinx.
struct MfccConfig {
  int32_t sample_rate_hz = 16000;
  int32_t frame_samples = 410;
  int32_t shift_samples = 160;
  int32_t fft_size = 512;
  int32_t num_filters = 40;
  int32_t num_cepstra = 13;
  int32_t lifter = 0;
  float preemphasis = 0.97F;
  float low_hz = 133.33334F;
  float high_hz = 6855.4976F;
  float dither = 0;
  float energy_floor = 0;
  MfccStyle style = MfccStyle::kSphinx;
  Window window = Window::kHamming;
  CepstralTransform transform = CepstralTransform::kLegacy;
  bool round_filters = true;
  bool unit_area = true;
  bool remove_dc = false;
  bool remove_noise = true;
  bool use_energy = false;  // In place of the first cepstrum.
  // A frame is centred on its shift, and the stream is mirrored at its ends.
  bool centres_frames = false;

  // Makes the FFT the least power of two that holds a frame.
  void FitFft() {
    for (fft_size = kLeastFftSize; fft_size < frame_samples;) fft_size *= 2;
  }
  // What a decibel of gain adds to the first cepstrum.
  float LevelOfDecibel() const {
    const float nats = std::log(10.0F) / 10;
    if (use_energy || transform == CepstralTransform::kLegacy) return nats;
    const int factor = transform == CepstralTransform::kHtk ? 2 : 1;
    return nats * std::sqrt(static_cast<float>(factor * num_filters));
  }
  FrameClock clock() const { return {sample_rate_hz, shift_samples}; }
  double SecondsAt(FrameIndex frame) const { return clock().SecondsAt(frame); }
};

// One term of the linear map from neighbouring cepstra to a feature vector.
// Deltas, splicing, stream order and LDA are all such maps.
struct FeatureTap {
  int32_t feature;
  int32_t frame_offset;
  int32_t cepstrum;
  float weight;
};

struct FrontendConfig {
  MfccConfig mfcc;
  bool subtract_mean = true;
  bool normalize_variance = false;
  Array<float> prior_mean;  // Of the cepstra; empty if the model names none.
  // Activity whose first cepstrum is this far below the loudest of late is no
  // speech, and stays out of the mean. With 0, all activity counts.
  float mean_range = 0;
  int32_t num_features = 0;
  Array<FeatureTap> taps;

  template <class Archive>
  void Serialize(Archive& archive) {
    archive(mfcc, subtract_mean, normalize_variance, prior_mean, mean_range,
            num_features, taps);
  }
};

}  // namespace lexivox

#endif  // LEXIVOX_FRONTEND_FEATURES_FRONTEND_CONFIG_H_
