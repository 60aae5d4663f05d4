#ifndef LEXIVOX_FRONTEND_FEATURES_FEATURE_STREAM_H_
#define LEXIVOX_FRONTEND_FEATURES_FEATURE_STREAM_H_

#include <Eigen/Core>
#include <deque>
#include <vector>

#include "frontend/features/activity_detector.h"
#include "frontend/features/cepstral_mean.h"
#include "frontend/features/frontend_config.h"
#include "frontend/features/mfcc.h"

namespace lexivox {

// The cepstra of a stream, by absolute frame index. They are kept raw until the
// owner drops them, so that features can be made again with a better mean.
class FeatureStream {
 public:
  struct Frame {
    Eigen::VectorXf cepstrum;
    bool is_blank;
    bool is_active;
  };

  explicit FeatureStream(const FrontendConfig& config);
  FeatureStream(const FeatureStream&) = delete;
  FeatureStream& operator=(const FeatureStream&) = delete;

  void SetSourceRate(int sample_rate_hz) {
    mfcc_.SetSourceRate(sample_rate_hz);
  }
  void Accept(Span<float> samples) { mfcc_.Accept(samples); }
  void Finish();

  bool is_finished() const { return is_finished_; }
  FrameIndex num_frames() const {
    return first_frame_ + static_cast<FrameIndex>(frames_.size());
  }
  // How many frames on each side a feature vector depends on.
  int context_frames() const { return context_frames_; }
  const Frame& frame(FrameIndex index) const {
    return frames_[index - first_frame_];
  }

  // A column for each frame of [begin, end). The first and the newest frame
  // stand in for those beyond them.
  Eigen::MatrixXf Features(FrameIndex begin, FrameIndex end,
                           const Normalization& normalization) const;
  // Frees what the features from `begin` on do not need.
  void DropBefore(FrameIndex begin);

 private:
  void AddFrame(const MfccFrame& frame);

  const FrontendConfig& config_;
  Mfcc mfcc_;
  ActivityDetector activity_;
  int context_frames_ = 0;
  Eigen::MatrixXf projection_;  // From a window of cepstra, end to end.
  std::deque<Frame> frames_;
  FrameIndex first_frame_ = 0;
  bool is_finished_ = false;
};

}  // namespace lexivox

#endif  // LEXIVOX_FRONTEND_FEATURES_FEATURE_STREAM_H_
