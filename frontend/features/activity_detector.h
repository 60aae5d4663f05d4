#ifndef LEXIVOX_FRONTEND_FEATURES_ACTIVITY_DETECTOR_H_
#define LEXIVOX_FRONTEND_FEATURES_ACTIVITY_DETECTOR_H_

#include <Eigen/Core>

#include "frontend/features/frame_clock.h"

namespace lexivox {

// Tells frames in which something happens from steady noise and silence, at any
// gain: a frame is active when some band stands out from its recent minimum.
// It only wakes the search; the search decides what is speech.
class ActivityDetector {
 public:
  // Takes the energies of filters, on the scale of 16-bit samples.
  bool IsActive(const Eigen::ArrayXf& energies, bool is_blank);

 private:
  static constexpr int kNumBands = 3;
  static constexpr int kSmoothingFrames = 8;
  static constexpr int kMemoryFrames = 150;

  Eigen::Array<float, kNumBands, kSmoothingFrames> recent_levels_;
  Eigen::Array<float, kNumBands, kMemoryFrames> smoothed_levels_;
  Eigen::ArrayXf log_energies_;
  FrameIndex num_frames_ = 0;  // Since the start or the last blank frame.
};

}  // namespace lexivox

#endif  // LEXIVOX_FRONTEND_FEATURES_ACTIVITY_DETECTOR_H_
