#include "frontend/audio/resampler.h"

#include <soxr.h>

#include <cmath>
#include <mutex>

#include "base/error.h"

namespace lexivox {

Resampler::Resampler(int from_hz, int to_hz)
    : resampler_(nullptr, soxr_delete) {
  if (from_hz < kMinSampleRateHz || from_hz > kMaxSampleRateHz) {
    Fail("the sample rate {} Hz is outside {} to {} Hz; resample the audio",
         from_hz, kMinSampleRateHz, kMaxSampleRateHz);
  }
  if (from_hz == to_hz) return;
  const soxr_quality_spec_t quality = soxr_quality_spec(SOXR_HQ, 0);
  soxr_runtime_spec_t runtime = soxr_runtime_spec(1);
  runtime.log2_min_dft_size = 8;  // Small blocks keep the delay short.
  soxr_error_t error = nullptr;
  // soxr_create() writes to the library's globals.
  static std::mutex creation;
  const std::lock_guard<std::mutex> lock(creation);
  resampler_.reset(
      soxr_create(from_hz, to_hz, 1, &error, nullptr, &quality, &runtime));
  if (error != nullptr)
    Fail("cannot resample from {} to {} Hz: {}", from_hz, to_hz, error);
}

Span<float> Resampler::Process(Span<float> samples) {
  if (!resampler_ || samples.empty()) return samples;
  // One NaN would spread over a whole block of the filter.
  input_.assign(samples.begin(), samples.end());
  for (float& sample : input_) sample = std::isfinite(sample) ? sample : 0;
  return Run(input_.data(), input_.size());
}

Span<float> Resampler::Flush() {
  return resampler_ ? Run(nullptr, 0) : Span<float>();
}

Span<float> Resampler::Run(const float* samples, size_t num_samples) {
  constexpr size_t kStep = 4096;
  size_t size = 0;
  size_t made = 0;
  do {
    if (output_.size() < size + kStep) output_.resize(size + kStep);
    size_t used = 0;
    if (const soxr_error_t error =
            soxr_process(resampler_.get(), samples, num_samples, &used,
                         &output_[size], kStep, &made)) {
      Fail("cannot resample: {}", error);
    }
    if (samples != nullptr) samples += used;
    num_samples -= used;
    size += made;
  } while (num_samples > 0 || made > 0);
  return {output_.data(), size};
}

std::vector<float> Resampled(Span<float> samples, int from_hz, int to_hz) {
  Resampler resampler(from_hz, to_hz);
  const Span<float> most = resampler.Process(samples);
  std::vector<float> result(most.begin(), most.end());
  const Span<float> rest = resampler.Flush();
  result.insert(result.end(), rest.begin(), rest.end());
  return result;
}

}  // namespace lexivox
