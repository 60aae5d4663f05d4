#include <algorithm>
#include <optional>

#include "acoustic/ctc/ctc_stream.h"
#include "acoustic/neural/wav2vec2_model.h"
#include "frontend/features/activity_detector.h"
#include "frontend/features/log_mel.h"

namespace lexivox {
namespace {

// Scores overlapping windows, and keeps the middle of each. Two windows may
// place one spike a frame apart, so they meet where the first is surest of a
// blank. None of this depends on how the samples are chunked.
class Wav2Vec2Stream final : public CtcStream {
 public:
  Wav2Vec2Stream(const Wav2Vec2Model& model, bool is_live)
      : CtcStream(*model.topology.labels),
        model_(model),
        network_(model.network()),
        shape_(is_live ? ShapeOf({2.4, 1.2, 0.3, 0.6})
                       : ShapeOf({2, 16, 2, 1})) {
    if (is_live && model.topology.clock.sample_rate_hz == LogMel::kSampleRateHz)
      mel_.emplace([this](const Eigen::ArrayXf& energies, bool is_blank) {
        constexpr float kEnergyOfFullScale = float{INT16_MAX} * INT16_MAX;
        num_analyzed_ += LogMel::kShiftSamples;
        if (activity_.IsActive(kEnergyOfFullScale * energies, is_blank))
          last_active_sample_ = num_analyzed_;
      });
  }

  void Accept(Span<float> samples) override {
    while (!samples.empty()) {
      const size_t end =
          network_.SamplesOf(num_frames() + shape_.step + shape_.margin);
      const size_t count = std::min(samples.size(), end - num_samples());
      samples_.insert(samples_.end(), samples.begin(), samples.begin() + count);
      if (mel_) mel_->Accept(samples.Slice(0, count));
      samples = samples.Slice(count, samples.size());
      if (num_samples() == end) ScoreWindow(/*is_last=*/false);
    }
  }

  void Flush() override {
    if (static_cast<FrameIndex>(network_.FramesIn(num_samples())) >
        num_frames())
      ScoreWindow(/*is_last=*/true);
    CtcStream::Flush();
  }

 private:
  // In frames.
  struct Shape {
    FrameIndex lead;    // Before the kept frames.
    FrameIndex step;    // The most that are kept.
    FrameIndex slack;   // By how many fewer may be.
    FrameIndex margin;  // After the step.
  };

  Shape ShapeOf(const std::array<double, 4>& seconds) const {
    const FrameClock& clock = model_.topology.clock;
    return {clock.FramesIn(seconds[0]), clock.FramesIn(seconds[1]),
            clock.FramesIn(seconds[2]), clock.FramesIn(seconds[3])};
  }

  size_t FirstSampleOf(FrameIndex frame) const {
    return frame * network_.shift();
  }
  size_t num_samples() const {
    return FirstSampleOf(first_frame_) + samples_.size();
  }

  // A microphone is mostly silent, which should cost next to nothing.
  RowMatrix LogitsOfWindow() const {
    constexpr float kSureLogit = 100;
    const FrameIndex recent =
        std::max<FrameIndex>(num_frames() - shape_.margin, 0);
    if (!mel_ || last_active_sample_ > FirstSampleOf(recent))
      return model_.Logits(samples_);
    RowMatrix blanks = RowMatrix::Zero(network_.FramesIn(samples_.size()),
                                       model_.topology.num_senones);
    blanks.col(model_.topology.silence).setConstant(kSureLogit);
    return blanks;
  }

  // The middle of the longest run of blanks, up to `latest`.
  FrameIndex ChooseSeam(const RowMatrix& logits, FrameIndex latest) const {
    std::pair<FrameIndex, FrameIndex> best(0, latest);
    FrameIndex run = 0;
    for (FrameIndex frame = latest - shape_.slack; frame < latest; ++frame) {
      const bool is_blank = logits(frame, model_.topology.silence) ==
                            logits.row(frame).maxCoeff();
      run = is_blank ? run + 1 : 0;
      best = std::max(best, {run, frame + 1 - run / 2});
    }
    return best.second;
  }

  void ScoreWindow(bool is_last) {
    const RowMatrix logits = LogitsOfWindow();
    const FrameIndex first = num_frames() - first_frame_;
    const FrameIndex end =
        is_last ? logits.rows() : ChooseSeam(logits, first + shape_.step);
    CtcStream::Accept({logits.row(first).data(),
                       static_cast<size_t>((end - first) * logits.cols())});
    const FrameIndex unneeded = std::max<FrameIndex>(end - shape_.lead, 0);
    samples_.erase(
        samples_.begin(),
        samples_.begin() + static_cast<ptrdiff_t>(std::min(
                               FirstSampleOf(unneeded), samples_.size())));
    first_frame_ += unneeded;
  }

  const Wav2Vec2Model& model_;
  const Wav2Vec2& network_;
  Shape shape_;
  std::vector<float> samples_;  // Of the next window.
  FrameIndex first_frame_ = 0;  // Of those.
  std::optional<LogMel> mel_;
  ActivityDetector activity_;
  size_t num_analyzed_ = 0;  // Samples.
  size_t last_active_sample_ = 0;
};

}  // namespace

std::unique_ptr<ScoreStream> Wav2Vec2Model::OpenStream(
    int /*source_rate_hz*/, const Effort& effort) const {
  return std::make_unique<Wav2Vec2Stream>(*this, effort.is_live);
}

}  // namespace lexivox
