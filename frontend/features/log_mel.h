#ifndef LEXIVOX_FRONTEND_FEATURES_LOG_MEL_H_
#define LEXIVOX_FRONTEND_FEATURES_LOG_MEL_H_

#include <Eigen/Core>
#include <functional>
#include <memory>
#include <vector>

#include "base/array.h"

namespace lexivox {

// Whisper's features, from a stream at 16 kHz: the energies of mel bands in
// frames that are centred on each 10 ms. They do not depend on how the samples
// are chunked.
class LogMel {
 public:
  static constexpr int kSampleRateHz = 16000;
  static constexpr int kShiftSamples = 160;
  static constexpr int kNumBands = 80;

  // `is_blank` marks digital silence.
  using FrameHandler =
      std::function<void(const Eigen::ArrayXf& energies, bool is_blank)>;

  explicit LogMel(FrameHandler handler);
  ~LogMel();

  void Accept(Span<float> samples);
  // Emits the frames whose centres the stream has reached.
  void Finish();

  // Turns the energies of some frames into what the encoder takes. Whisper
  // keeps 80 dB below the loudest. This also brings the loudest to one level,
  // so that a recording's gain does not matter.
  static void Compress(Eigen::Ref<Eigen::ArrayXf> energies);

 private:
  class Analyzer;

  FrameHandler handler_;
  std::unique_ptr<Analyzer> analyzer_;
  std::vector<float> pending_;  // From the next frame's start.
};

}  // namespace lexivox

#endif  // LEXIVOX_FRONTEND_FEATURES_LOG_MEL_H_
