#ifndef LEXIVOX_ACOUSTIC_CTC_CTC_STREAM_H_
#define LEXIVOX_ACOUSTIC_CTC_CTC_STREAM_H_

#include <deque>
#include <vector>

#include "acoustic/ctc/label_set.h"
#include "acoustic/score_stream.h"

namespace lexivox {

// Keeps a CTC model's scores as costs over each frame's best label. It accepts
// whole rows of them, and a model that hears audio builds on that.
class CtcStream : public ScoreStream {
 public:
  explicit CtcStream(const LabelSet& labels)
      : labels_(labels), row_(kNumStandIns + labels.size()) {}

  void Accept(Span<float> rows) override;
  void Flush() override { is_flushed_ = true; }
  void DropBefore(FrameIndex frame) override;

  FrameIndex num_frames() const override {
    return first_frame_ + static_cast<FrameIndex>(frames_.size());
  }
  bool is_flushed() const override { return is_flushed_; }
  FrameIndex delay_frames() const override { return 0; }
  Sound SoundAt(FrameIndex frame) const override;

  void Seek(FrameIndex frame, const Voice& /*voice*/,
            size_t /*outline_step*/) override {
    position_ = frame;
  }
  ScoreRow Next(const Voice& voice, FrameIndex end) override;
  Eigen::MatrixXf CostsOf(Span<SenoneId> senones, FrameRange range,
                          const Voice& voice) override;

 private:
  struct Frame {
    std::vector<float> costs;
    float least_in_words;  // Of the labels that words have.
  };

  const Frame& FrameAt(FrameIndex frame) const {
    return frames_[frame - first_frame_];
  }

  const LabelSet& labels_;
  std::deque<Frame> frames_;
  FrameIndex first_frame_ = 0;
  FrameIndex position_ = 0;
  bool is_flushed_ = false;
  std::vector<float> row_;  // With the stand-ins.
};

}  // namespace lexivox

#endif  // LEXIVOX_ACOUSTIC_CTC_CTC_STREAM_H_
