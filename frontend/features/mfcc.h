#ifndef LEXIVOX_FRONTEND_FEATURES_MFCC_H_
#define LEXIVOX_FRONTEND_FEATURES_MFCC_H_

#include <Eigen/Core>
#include <functional>
#include <random>
#include <vector>

#include "base/array.h"
#include "frontend/features/filter_bank.h"
#include "frontend/features/frontend_config.h"
#include "frontend/features/noise_suppressor.h"
#include "frontend/features/power_spectrum.h"

namespace lexivox {

// Keeps the power spectrum finite whatever a float file holds.
inline float SoundSample(float sample) {
  return std::abs(sample) <= 1e5F ? sample : 0;
}

struct MfccFrame {
  Eigen::VectorXf cepstrum;
  Eigen::ArrayXf energies;  // Of the filters, before noise suppression.
  bool is_blank = false;    // Digital silence, which no microphone gives.
};

// Streaming MFCCs. The frames do not depend on how the samples are chunked.
class Mfcc {
 public:
  using FrameHandler = std::function<void(const MfccFrame&)>;

  Mfcc(const MfccConfig& config, FrameHandler handler);

  // The rate that the samples had before they were resampled.
  void SetSourceRate(int sample_rate_hz);

  // Samples lie within [-1, 1]. Those that are not finite count as zero.
  void Accept(Span<float> samples);
  // In Sphinx's style, emits what is left as one frame, padded with zeros.
  void Finish();

 private:
  void EmitWholeFrames();
  void EmitFrame(const float* samples);
  float PrepareKaldiFrame(Eigen::Ref<Eigen::ArrayXf> frame);

  MfccConfig config_;
  FrameHandler handler_;
  FilterBank filter_bank_;
  NoiseSuppressor noise_suppressor_;
  Eigen::MatrixXf cepstral_matrix_;
  Eigen::ArrayXf window_;
  Eigen::Index num_heard_filters_;
  PowerSpectrum spectrum_;

  size_t num_to_mirror_;        // Samples before the start, until that is done.
  std::vector<float> pending_;  // From the next frame's start.
  std::minstd_rand dither_source_;
  float previous_sample_ = 0;
  Eigen::ArrayXf windowed_;
  Eigen::ArrayXf energies_;
  MfccFrame frame_;
};

}  // namespace lexivox

#endif  // LEXIVOX_FRONTEND_FEATURES_MFCC_H_
