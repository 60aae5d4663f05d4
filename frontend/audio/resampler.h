#ifndef LEXIVOX_FRONTEND_AUDIO_RESAMPLER_H_
#define LEXIVOX_FRONTEND_AUDIO_RESAMPLER_H_

#include <memory>
#include <vector>

#include "base/array.h"

struct soxr;

namespace lexivox {

inline constexpr int kMinSampleRateHz = 1000;
inline constexpr int kMaxSampleRateHz = 768000;

// Changes the rate of a mono stream without shifting it in time.
class Resampler {
 public:
  Resampler(int from_hz, int to_hz);

  // Each result is valid until the next call.
  Span<float> Process(Span<float> samples);
  Span<float> Flush();

 private:
  Span<float> Run(const float* samples, size_t num_samples);

  std::unique_ptr<soxr, void (*)(soxr*)> resampler_;  // Null at equal rates.
  std::vector<float> input_;
  std::vector<float> output_;
};

// Of a whole recording.
std::vector<float> Resampled(Span<float> samples, int from_hz, int to_hz);

}  // namespace lexivox

#endif  // LEXIVOX_FRONTEND_AUDIO_RESAMPLER_H_
