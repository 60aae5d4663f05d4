#include "frontend/features/activity_detector.h"

#include <algorithm>

namespace lexivox {
namespace {

// 6 dB, in nats of energy. Steady hiss of any colour stays within it.
constexpr float kActivityThreshold = 1.38F;
// Frames that partly overlap digital silence look quieter than the room is.
constexpr FrameIndex kEdgeFrames = 3;

}  // namespace

bool ActivityDetector::IsActive(const Eigen::ArrayXf& energies, bool is_blank) {
  if (is_blank) {
    num_frames_ = 0;
    return false;
  }
  const FrameIndex index = num_frames_++ - kEdgeFrames;
  if (index < 0) return false;
  log_energies_ = (energies + 1e-4F).log();
  const Eigen::Index size = log_energies_.size();
  for (int band = 0; band < kNumBands; ++band) {
    const Eigen::Index first = band * size / kNumBands;
    const Eigen::Index count =
        std::max<Eigen::Index>((band + 1) * size / kNumBands - first, 1);
    recent_levels_(band, index % kSmoothingFrames) =
        log_energies_.segment(first, count).mean();
  }
  const FrameIndex num_smoothed = index + 2 - kSmoothingFrames;
  if (num_smoothed < 1) return false;
  const Eigen::Array<float, kNumBands, 1> level =
      recent_levels_.rowwise().mean();
  smoothed_levels_.col((num_smoothed - 1) % kMemoryFrames) = level;
  const auto memory = smoothed_levels_.leftCols(
      std::min<FrameIndex>(num_smoothed, kMemoryFrames));
  if ((level - memory.rowwise().minCoeff()).maxCoeff() > kActivityThreshold)
    return true;
  // A stream may begin in the middle of a word, so at first a fall counts too.
  constexpr FrameIndex kOpeningFrames = 25;
  return num_smoothed < kOpeningFrames &&
         (memory.rowwise().maxCoeff() - level).maxCoeff() > kActivityThreshold;
}

}  // namespace lexivox
