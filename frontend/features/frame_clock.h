#ifndef LEXIVOX_FRONTEND_FEATURES_FRAME_CLOCK_H_
#define LEXIVOX_FRONTEND_FEATURES_FRAME_CLOCK_H_

#include <algorithm>
#include <cmath>
#include <cstdint>

namespace lexivox {

// Counts frames from the start of a stream.
using FrameIndex = int64_t;

// The frames from `first` up to `end`.
struct FrameRange {
  FrameIndex size() const { return end - first; }

  FrameIndex first;
  FrameIndex end;
};

// Converts between seconds and frames. It counts in samples, so that times do
// not drift over hours.
struct FrameClock {
  double frame_seconds() const { return SecondsAt(1); }
  double SecondsAt(FrameIndex frame) const {
    return static_cast<double>(frame * shift_samples) / sample_rate_hz;
  }
  // The nearest number, but at least one.
  FrameIndex FramesIn(double seconds) const {
    return std::max<FrameIndex>(std::llround(seconds / frame_seconds()), 1);
  }

  int32_t sample_rate_hz = 0;
  int32_t shift_samples = 0;
};

}  // namespace lexivox

#endif  // LEXIVOX_FRONTEND_FEATURES_FRAME_CLOCK_H_
