#include "training/punctuation/punctuator_trainer.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "base/error.h"
#include "training/networks/network_trainer.h"

namespace lexivox {
namespace {

constexpr size_t kNumOwnRows = 32000;
constexpr size_t kRowWidth = 96;
constexpr size_t kWordsInExample = 64;
constexpr size_t kExamplesInPart = 16;
constexpr size_t kWordsInPart = kExamplesInPart * kWordsInExample;

std::vector<DenseLayer> RandomPunctuatorLayers(Dice* dice) {
  constexpr size_t kWidth = 192;
  std::vector<DenseLayer> layers = {
      RandomLayer({LayerKind::kRectified, 1}, kRowWidth, kWidth, dice)};
  for (const uint32_t spacing : {1, 2, 4, 1})
    layers.push_back(
        RandomLayer({LayerKind::kResidual, spacing}, kWidth, kWidth, dice));
  layers.push_back(RandomLayer({}, kWidth, kTileColumns, dice));
  return layers;
}

class PunctuatorTrainer {
 public:
  explicit PunctuatorTrainer(const MarkedText& text)
      : tokens_(text.tokens()), is_name_(text.FindNames()) {
    weights_.table = text.MakeTable(kNumOwnRows);
    uint32_t num_rows = KnownWords::kFirstOwnRow;
    for (WordId word = 0; word < text.vocabulary().size(); ++word) {
      const std::string& spelling = text.vocabulary()[word];
      rows_of_.push_back(
          {weights_.table.RowOf(spelling), KnownWords::RowOfEnding(spelling)});
      num_rows = std::max(num_rows, rows_of_.back()[0] + 1);
    }
    Dice dice(0);
    weights_.rows.resize(num_rows, kRowWidth);
    for (float& value : weights_.rows.reshaped())
      value = dice.Between(-0.1F, 0.1F);
    gradients_.setZero(num_rows, kRowWidth);
    squares_.resize(num_rows);
    network_ = NetworkTrainer(RandomPunctuatorLayers(&dice));
    network_.LearnInputs();
  }

  // Takes where each of its examples starts.
  Loss Step(Span<size_t> starts, double progress, size_t num_threads) {
    const auto token_at = [&](size_t part,
                              size_t row) -> const MarkedText::Token& {
      return tokens_[(starts[part * kExamplesInPart + row / kWordsInExample] +
                      row % kWordsInExample) %
                     tokens_.size()];
    };
    const Loss loss = network_.Step(
        [&](size_t part, Examples* examples) {
          examples->run_length = kWordsInExample;
          examples->inputs.resize(kWordsInPart, kRowWidth);
          examples->classes.clear();
          for (auto input : examples->inputs.rowwise()) {
            const MarkedText::Token& token =
                token_at(part, examples->classes.size());
            const auto [own, ending] = rows_of_[token.word];
            input = weights_.rows.row(own) + weights_.rows.row(ending);
            examples->classes.push_back(ClassOf(token));
          }
          return CrossEntropy(kNumWordClasses);
        },
        progress, num_threads);
    std::vector<uint32_t> used;
    for (size_t part = 0; part < NetworkTrainer::kNumParts; ++part) {
      for (size_t i = 0; i < kWordsInPart; ++i) {
        for (const uint32_t row : rows_of_[token_at(part, i).word]) {
          gradients_.row(row) +=
              network_.input_errors(part).row(static_cast<Eigen::Index>(i));
          used.push_back(row);
        }
      }
    }
    std::sort(used.begin(), used.end());
    used.erase(std::unique(used.begin(), used.end()), used.end());
    for (const uint32_t row : used) UpdateRow(row, progress);
    return loss;
  }

  PunctuatorWeights Finish() {
    weights_.layers = network_.Layers();
    return std::move(weights_);
  }

 private:
  int32_t ClassOf(const MarkedText::Token& token) const {
    if (token.is_cut_off) return kNoClass;
    return static_cast<int32_t>(
        ClassOfWord(token.mark, token.begins_sentence ? is_name_[token.word]
                                                      : token.has_capitals));
  }

  // By AdaGrad, so that a rare word learns as much from each of its few uses.
  void UpdateRow(uint32_t row, double progress) {
    constexpr float kRate = 0.15F;
    constexpr float kFirstSquare = 1e-3F;
    auto gradient = gradients_.row(row);
    squares_[row] += gradient.squaredNorm() / kRowWidth;
    weights_.rows.row(row) -= kRate * static_cast<float>(1 - progress / 2) /
                              std::sqrt(squares_[row] + kFirstSquare) *
                              gradient;
    gradient.setZero();
  }

  const std::vector<MarkedText::Token>& tokens_;
  std::vector<bool> is_name_;
  std::vector<std::array<uint32_t, 2>> rows_of_;  // By word.
  PunctuatorWeights weights_;
  RowMatrix gradients_;
  std::vector<float> squares_;
  NetworkTrainer network_;
};

}  // namespace

PunctuatorWeights TrainPunctuator(
    const MarkedText& text, int num_epochs, const Workers& workers,
    const std::function<void(const std::string&)>& report) {
  constexpr size_t kExamplesInStep =
      NetworkTrainer::kNumParts * kExamplesInPart;
  constexpr size_t kNumReports = 10;
  if (text.tokens().empty()) Fail("the texts hold no words; give plain text");
  const size_t steps_in_epoch =
      text.tokens().size() / (kExamplesInStep * kWordsInExample) + 1;
  const size_t num_steps = steps_in_epoch * num_epochs;
  PunctuatorTrainer trainer(text);
  Dice dice(1);
  std::vector<size_t> starts;
  Loss loss;
  for (size_t step = 0; step < num_steps; ++step) {
    const size_t first = step % steps_in_epoch * kExamplesInStep;
    if (first == 0) {
      const size_t offset = dice.Below(kWordsInExample);
      starts = dice.Order(steps_in_epoch * kExamplesInStep);
      for (size_t& start : starts) start = start * kWordsInExample + offset;
    }
    const double progress =
        (static_cast<double>(step) + 0.5) / static_cast<double>(num_steps);
    loss.Add(trainer.Step({&starts[first], kExamplesInStep}, progress,
                          workers.num_threads));
    if ((step + 1) * kNumReports / num_steps == step * kNumReports / num_steps)
      continue;
    report(fmt::format("{:.0f}%: cross-entropy {:.4f}", 100 * progress,
                       loss.nats / loss.num_frames));
    loss = {};
  }
  return trainer.Finish();
}

}  // namespace lexivox
