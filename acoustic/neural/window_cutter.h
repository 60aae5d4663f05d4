#ifndef LEXIVOX_ACOUSTIC_NEURAL_WINDOW_CUTTER_H_
#define LEXIVOX_ACOUSTIC_NEURAL_WINDOW_CUTTER_H_

#include <deque>
#include <functional>
#include <vector>

#include "acoustic/neural/matrix.h"
#include "acoustic/score_stream.h"
#include "frontend/features/activity_detector.h"
#include "frontend/features/log_mel.h"

namespace lexivox {

// The frames of the encoder, each of two of LogMel's.
inline constexpr FrameClock kEncoderClock = {LogMel::kSampleRateHz,
                                             2 * LogMel::kShiftSamples};

// What the encoder hears at once. Only some of its frames are kept: the others
// are their context, and other windows keep them.
struct EncoderWindow {
  // For WhisperEncoder::Encode().
  RowMatrix Bands() const;

  RowMatrix energies;
  FrameIndex num_leading = 0;  // Frames before those that are kept.
  FrameRange kept = {0, 0};    // In the stream.
  std::vector<Sound> sounds;   // Of those.
};

// Cuts a stream at 16 kHz into overlapping windows, whose kept frames follow
// one another. They lie at fixed places, however the samples are chunked.
class WindowCutter {
 public:
  using WindowHandler = std::function<void(EncoderWindow)>;

  WindowCutter(bool is_live, WindowHandler handler);
  WindowCutter(const WindowCutter&) = delete;
  WindowCutter& operator=(const WindowCutter&) = delete;

  void Accept(Span<float> samples) { mel_.Accept(samples); }
  // Ends a window with the last frame that has come.
  void Cut();
  void Finish();

 private:
  // In frames.
  struct Shape {
    FrameIndex length;
    FrameIndex lead;    // Before the kept frames.
    FrameIndex margin;  // After them, unless the window is cut.
    FrameIndex least;   // A window that is cut reaches back to be this long.
  };

  static Shape ShapeFor(bool is_live);
  FrameIndex num_frames() const {
    return first_frame_ + static_cast<FrameIndex>(sounds_.size()) / 2;
  }
  void AddBands(const Eigen::ArrayXf& energies, bool is_blank);
  void Emit(FrameRange heard, FrameIndex kept_end);

  Shape shape_;
  WindowHandler handler_;
  LogMel mel_;
  ActivityDetector activity_;
  // These are by LogMel's frames, from `first_frame_` of ours.
  std::vector<float> energies_;
  std::deque<Sound> sounds_;
  FrameIndex first_frame_ = 0;
  FrameIndex kept_end_ = 0;
  bool is_finished_ = false;
};

}  // namespace lexivox

#endif  // LEXIVOX_ACOUSTIC_NEURAL_WINDOW_CUTTER_H_
