#ifndef LEXIVOX_FRONTEND_FEATURES_MEAN_GATE_H_
#define LEXIVOX_FRONTEND_FEATURES_MEAN_GATE_H_

#include <cmath>
#include <functional>

#include "frontend/features/feature_stream.h"

namespace lexivox {

// How far a file's cepstral mean runs ahead of the search.
inline constexpr double kMeanLookaheadSeconds = 5;
// The quiet on each side of activity that still belongs to the speech.
inline constexpr double kSpeechMarginSeconds = 0.3;

// Chooses the frames of a stream that count for the cepstral mean, alike in
// training and decoding: those near speech, and no long pauses.
class MeanGate {
 public:
  // It passes over the frames before `first`.
  explicit MeanGate(const FrontendConfig& config, FrameIndex first = 0)
      : range_(config.mean_range),
        clock_(config.mfcc.clock()),
        weighed_end_(first),
        counted_end_(first) {}

  // Weighs the frames up to `end`, and passes on each new one that counts. The
  // stream must keep a margin of frames before those.
  void AdvanceTo(FrameIndex end, const FeatureStream& stream,
                 const std::function<void(const Eigen::VectorXf&)>& count);

 private:
  float range_;
  FrameClock clock_;
  float loudest_ = -HUGE_VALF;  // The first cepstrum of activity, fading.
  FrameIndex weighed_end_;
  FrameIndex counted_end_;
  FrameIndex counting_end_ = 0;  // Frames up to here follow activity closely.
};

// Passes on the cepstra of a whole recording that a recognizer would count, or
// all if it would count none.
void CountForMean(const FeatureStream& stream, const FrontendConfig& config,
                  const std::function<void(const Eigen::VectorXf&)>& count);

}  // namespace lexivox

#endif  // LEXIVOX_FRONTEND_FEATURES_MEAN_GATE_H_
