#include "decoder/writing/punctuator.h"

#include <algorithm>
#include <cmath>

#include "base/cache.h"
#include "base/file.h"

namespace lexivox {
namespace {

// How much likelier a mark becomes beside none, in nats. The texts have no
// times, so these are set by hand, and mildly: people also pause to think.
struct PauseEvidence {
  double from_seconds;
  float comma;
  float end;
};

constexpr PauseEvidence kPauseEvidence[] = {{0, -0.4F, -1.2F},
                                            {0.08, 0.5F, 0},
                                            {0.25, 1, 1.2F},
                                            {0.5, 1.2F, 2},
                                            {1, 1.2F, 3}};

PauseEvidence EvidenceOf(std::optional<double> pause_seconds) {
  PauseEvidence found{};
  for (const PauseEvidence& each : kPauseEvidence) {
    if (pause_seconds && *pause_seconds >= each.from_seconds) found = each;
  }
  return found;
}

Punctuator::Verdict VerdictOf(const float* scores, PauseEvidence pause) {
  // Marks are rarer than none, so the likeliest choice would leave too many
  // out.
  constexpr float kLeastChanceOfMark = 0.4F;
  // A wrong comma reads better than a wrong full stop.
  constexpr float kLeaningToEnd = 0.65F;
  Eigen::Array<float, kNumMarks, 2> chances(scores);
  chances.colwise() += Eigen::Array4f(0, pause.comma, pause.end, pause.end);
  chances = (chances - chances.maxCoeff()).exp();
  chances /= chances.sum();
  const auto chance_of = [&](Mark mark) {
    return chances.row(static_cast<Eigen::Index>(mark)).sum();
  };
  Punctuator::Verdict verdict;
  verdict.has_capitals = chances.col(1).sum() > 0.5F;
  if (chance_of(Mark::kQuestion) > chance_of(Mark::kFullStop))
    verdict.end = Mark::kQuestion;
  const float end = chance_of(Mark::kFullStop) + chance_of(Mark::kQuestion);
  if (end + chance_of(Mark::kComma) >= kLeastChanceOfMark)
    verdict.mark = kLeaningToEnd * end > chance_of(Mark::kComma) ? verdict.end
                                                                 : Mark::kComma;
  return verdict;
}

}  // namespace

Punctuator::Punctuator(const PunctuatorWeights& weights)
    : table_(weights.table),
      width_(weights.rows.cols()),
      rows_(std::vector<Eigen::half>(
          weights.rows.data(), weights.rows.data() + weights.rows.size())),
      network_(weights.layers) {}

Punctuator Punctuator::Load(const std::string& path) {
  return CacheEntry("punctuator", {path}).LoadOrBuild([&] {
    return Punctuator(ParsePunctuatorBytes(ReadWholeFile(path), path));
  });
}

std::vector<Punctuator::Verdict> Punctuator::Judge(Span<Heard> words) const {
  constexpr size_t kWordsAtOnce = 512;
  using HalfRow = Eigen::Matrix<Eigen::half, 1, Eigen::Dynamic>;
  const auto row = [&](uint32_t index) {
    return Eigen::Map<const HalfRow>(&rows_[index * width_], width_)
        .cast<float>();
  };
  std::vector<Verdict> verdicts;
  ByteRows scratch;
  while (verdicts.size() < words.size()) {
    const size_t first =
        verdicts.size() - std::min(verdicts.size(), kReachWords);
    const size_t end = std::min(verdicts.size() + kWordsAtOnce, words.size());
    const Span<Heard> seen =
        words.Slice(first, std::min(end + kReachWords, words.size()));
    RowMatrix inputs(seen.size(), width_);
    for (Eigen::Index i = 0; i < inputs.rows(); ++i)
      inputs.row(i) = row(table_.RowOf(seen[i].word)) +
                      row(KnownWords::RowOfEnding(seen[i].word));
    RowMatrix scores(seen.size(), network_.last().num_outputs());
    network_.last().Apply(network_.Summarize(std::move(inputs)),
                          Outcome::kStored, scores, &scratch);
    for (size_t i = verdicts.size(); i < end; ++i)
      verdicts.push_back(
          VerdictOf(scores.row(static_cast<Eigen::Index>(i - first)).data(),
                    EvidenceOf(words[i].pause_seconds)));
  }
  return verdicts;
}

}  // namespace lexivox
