#include "frontend/mean_gate.h"

#include <algorithm>

namespace lexivox {

void MeanGate::AdvanceTo(
    FrameIndex end, const FeatureStream& stream,
    const std::function<void(const Eigen::VectorXf&)>& count) {
  // The loudest falls by the whole range in this many frames of activity.
  constexpr float kFadingFrames = 1000;
  for (FrameIndex frame = weighed_end_; frame < end; ++frame) {
    if (stream.frame(frame).is_active)
      loudest_ = std::max(loudest_ - range_ / kFadingFrames,
                          stream.frame(frame).cepstrum[0]);
  }
  for (; weighed_end_ < end; ++weighed_end_) {
    const FeatureStream::Frame& frame = stream.frame(weighed_end_);
    if (frame.is_active &&
        (range_ == 0 || frame.cepstrum[0] > loudest_ - range_))
      counting_end_ = weighed_end_ + kMarginFrames;
    if (weighed_end_ >= counting_end_) continue;
    for (counted_end_ = std::max(counted_end_, weighed_end_ - kMarginFrames);
         counted_end_ <= weighed_end_; ++counted_end_) {
      if (!stream.frame(counted_end_).is_blank)
        count(stream.frame(counted_end_).cepstrum);
    }
  }
}

}  // namespace lexivox
