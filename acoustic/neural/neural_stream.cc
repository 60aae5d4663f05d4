#include <algorithm>
#include <deque>
#include <optional>
#include <utility>

#include "acoustic/gmm/scoring/acoustic_lookahead.h"
#include "acoustic/neural/neural_model.h"

namespace lexivox {
namespace {

// The lookahead reads the costs in such groups.
static_assert(kTileColumns % kFixedSenones == 0);

// A window is encoded when it is first read, so steady noise costs next to
// nothing. From then on only its summaries are kept.
class NeuralStream final : public ScoreStream {
 public:
  NeuralStream(const NeuralModel& model, bool is_live)
      : model_(model), cutter_(is_live, [this](EncoderWindow window) {
          num_frames_ = window.kept.end;
          parts_.push_back({std::move(window), {}});
        }) {}

  void Accept(Span<float> samples) override { cutter_.Accept(samples); }
  void CatchUp() override { cutter_.Cut(); }
  void Flush() override {
    cutter_.Finish();
    is_flushed_ = true;
  }
  void DropBefore(FrameIndex frame) override {
    while (!parts_.empty() && parts_.front().window.kept.end <= frame)
      parts_.pop_front();
  }

  FrameIndex num_frames() const override { return num_frames_; }
  bool is_flushed() const override { return is_flushed_; }
  // Frames count only once their window is whole.
  FrameIndex delay_frames() const override { return 0; }
  Sound SoundAt(FrameIndex frame) const override {
    const EncoderWindow& window = parts_[PartAt(frame)].window;
    return window.sounds[frame - window.kept.first];
  }

  void Seek(FrameIndex frame, const Voice& /*voice*/,
            size_t /*outline_step*/) override {
    position_ = frame;
  }
  ScoreRow Next(const Voice& /*voice*/, FrameIndex /*end*/) override {
    const Eigen::Index row = RowOf(position_++);
    if (!std::exchange(has_looked_ahead_, true))
      lookahead_.Run(costs_.data(), costs_.cols(), costs_.rows());
    return {costs_.row(row).data(), offsets_[row], lookahead_.Sums(row)};
  }
  Eigen::MatrixXf CostsOf(Span<SenoneId> senones, FrameRange range,
                          const Voice& /*voice*/) override {
    Eigen::MatrixXf costs(senones.size(), range.size());
    for (Eigen::Index column = 0; column < costs.cols(); ++column) {
      const Eigen::Index row = RowOf(range.first + column);
      for (Eigen::Index i = 0; i < costs.rows(); ++i)
        costs(i, column) = costs_(row, senones[i]) + offsets_[row];
    }
    return costs;
  }

 private:
  struct Part {
    EncoderWindow window;
    std::optional<ByteRows> summaries;
  };

  size_t PartAt(FrameIndex frame) const {
    return std::partition_point(parts_.begin(), parts_.end(),
                                [&](const Part& part) {
                                  return part.window.kept.end <= frame;
                                }) -
           parts_.begin();
  }

  Eigen::Index RowOf(FrameIndex frame) {
    if (frame < scored_.first || frame >= scored_.end) ScoreBlockOf(frame);
    return frame - scored_.first;
  }

  // Blocks lie at fixed places in their window, so that the lookahead does not
  // depend on where reading began.
  void ScoreBlockOf(FrameIndex frame) {
    constexpr FrameIndex kBlockFrames = 24;
    constexpr FrameIndex kFramesAhead = 6;
    constexpr float kPaddingCost = 1e6;
    auto& [window, summaries] = parts_[PartAt(frame)];
    if (!summaries) {
      summaries = model_.Summarize(window);
      window.energies = RowMatrix();
    }
    const auto [first_kept, kept_end] = window.kept;
    const FrameIndex first = frame - (frame - first_kept) % kBlockFrames;
    scored_ = {first, std::min(first + kBlockFrames, kept_end)};
    model_.Score(summaries->From(first - first_kept),
                 std::min(kBlockFrames + kFramesAhead, kept_end - first),
                 &costs_);
    costs_.rightCols(costs_.cols() - model_.topology.num_senones)
        .setConstant(kPaddingCost);
    offsets_.clear();
    for (auto row : costs_.rowwise())
      row.array() -= offsets_.emplace_back(row.minCoeff());
    has_looked_ahead_ = false;
  }

  const NeuralModel& model_;
  WindowCutter cutter_;
  std::deque<Part> parts_;
  FrameIndex num_frames_ = 0;
  bool is_flushed_ = false;
  FrameIndex position_ = 0;
  FrameRange scored_ = {0, 0};  // The first rows of `costs_`.
  RowMatrix costs_;
  std::vector<float> offsets_;
  AcousticLookahead lookahead_{model_.senone_graph(), AvailableKernels()[0]};
  bool has_looked_ahead_ = false;
};

}  // namespace

std::unique_ptr<ScoreStream> NeuralModel::OpenStream(
    int /*source_rate_hz*/, const Effort& effort) const {
  return std::make_unique<NeuralStream>(*this, effort.is_live);
}

}  // namespace lexivox
