#include "frontend/features/dc_blocker.h"

#include <algorithm>

#include "frontend/features/mfcc.h"

namespace lexivox {

Span<float> DcBlocker::Process(Span<float> samples) {
  const int memory = sample_rate_hz_ / 10;  // A corner at 1.6 Hz.
  const double least_step = 1.0 / memory;
  const int most_repeats = sample_rate_hz_ / 100;
  output_.resize(samples.size());
  for (size_t i = 0; i < samples.size(); ++i) {
    const float sample = SoundSample(samples[i]);
    num_repeats_ =
        sample == previous_ ? std::min(num_repeats_ + 1, most_repeats) : 0;
    previous_ = sample;
    // Digital silence must stay flat, and the sound after it may have another
    // offset.
    if (num_repeats_ == most_repeats) {
      mean_ = sample;
      num_averaged_ = 0;
    } else if (num_repeats_ == 0 || num_averaged_ == 0) {
      mean_ += (sample - mean_) *
               (num_averaged_ < memory ? 1.0 / ++num_averaged_ : least_step);
    }
    output_[i] = static_cast<float>(sample - mean_);
  }
  return output_;
}

}  // namespace lexivox
