#include "frontend/features/mean_gate.h"

#include <algorithm>

namespace lexivox {

void MeanGate::AdvanceTo(
    FrameIndex end, const FeatureStream& stream,
    const std::function<void(const Eigen::VectorXf&)>& count) {
  // The loudest falls by the whole range in this much activity.
  constexpr double kFadingSeconds = 10;
  const float fall =
      range_ / static_cast<float>(clock_.FramesIn(kFadingSeconds));
  const FrameIndex margin = clock_.FramesIn(kSpeechMarginSeconds);
  for (FrameIndex frame = weighed_end_; frame < end; ++frame) {
    if (stream.frame(frame).is_active)
      loudest_ = std::max(loudest_ - fall, stream.frame(frame).cepstrum[0]);
  }
  for (; weighed_end_ < end; ++weighed_end_) {
    const FeatureStream::Frame& frame = stream.frame(weighed_end_);
    if (frame.is_active &&
        (range_ == 0 || frame.cepstrum[0] > loudest_ - range_))
      counting_end_ = weighed_end_ + margin;
    if (weighed_end_ >= counting_end_) continue;
    for (counted_end_ = std::max(counted_end_, weighed_end_ - margin);
         counted_end_ <= weighed_end_; ++counted_end_) {
      if (!stream.frame(counted_end_).is_blank)
        count(stream.frame(counted_end_).cepstrum);
    }
  }
}

void CountForMean(const FeatureStream& stream, const FrontendConfig& config,
                  const std::function<void(const Eigen::VectorXf&)>& count) {
  constexpr FrameIndex kStepFrames = 16;
  bool has_counted = false;
  const auto pass_on = [&](const Eigen::VectorXf& cepstrum) {
    has_counted = true;
    count(cepstrum);
  };
  MeanGate gate(config);
  for (auto end = static_cast<FrameIndex>(kMeanLookaheadSeconds /
                                          config.mfcc.SecondsAt(1));
       end < stream.num_frames(); end += kStepFrames)
    gate.AdvanceTo(end, stream, pass_on);
  gate.AdvanceTo(stream.num_frames(), stream, pass_on);
  for (FrameIndex i = 0; !has_counted && i < stream.num_frames(); ++i) {
    if (!stream.frame(i).is_blank) count(stream.frame(i).cepstrum);
  }
}

}  // namespace lexivox
