#include "training/head/sequence_loss.h"

#include <gtest/gtest.h>

#include <cmath>

#include "tests/support/neural_models.h"
#include "training/dice.h"

namespace lexivox {
namespace {

constexpr int kNumSequenceClasses = 3;
constexpr int kSequenceFrames = 5;

class SequenceProblem {
 public:
  explicit SequenceProblem(int seed)
      : scores(4 *
               RandomRows(SequenceLoss::kNumRuns * kSequenceFrames, 32, seed)) {
    Dice dice(seed);
    examples.run_length = kSequenceFrames;
    for (int32_t now = 0;
         examples.classes.size() < static_cast<size_t>(scores.rows());) {
      if (dice.Chance(0.6F))
        now = static_cast<int32_t>(dice.Below(kNumSequenceClasses));
      examples.classes.push_back(now);
    }
    examples.classes[1] = kNoClass;
    ClassCounter counter(kNumSequenceClasses);
    counter.Add(examples.classes);
    bigram = counter.Estimate();
    settings.slack_frames = seed % 3;
  }

  // By listing every path, in doubles.
  double PlainLoss() const {
    double loss = 0;
    for (int first = 0; first < scores.rows(); first += kSequenceFrames) {
      double all = 0;
      double own = 0;
      for (int code = 0; code < std::pow(kNumSequenceClasses, kSequenceFrames);
           ++code) {
        std::vector<int32_t> path;
        double weight = 1;
        for (int frame = 0, rest = code; frame < kSequenceFrames;
             ++frame, rest /= kNumSequenceClasses) {
          path.push_back(rest % kNumSequenceClasses);
          weight *= std::exp(
              settings.scale *
              (double{scores(first + frame, path.back())} -
               settings.prior_weight * bigram.log_priors[path.back()]));
        }
        all += weight * ChanceOf(path);
        if (IsNear(path, {&examples.classes[first], kSequenceFrames}))
          own += weight;
      }
      if (first > 0) loss += std::log(all / own) / settings.scale;
    }
    return loss + settings.frame_weight * PlainCrossEntropy();
  }

  RowMatrix scores;
  Examples examples;
  ClassBigram bigram;
  SequenceLoss::Settings settings;

 private:
  double PlainCrossEntropy() const {
    double loss = 0;
    for (int frame = 0; frame < scores.rows(); ++frame) {
      const Eigen::ArrayXd own =
          scores.row(frame).head(kNumSequenceClasses).cast<double>();
      if (examples.classes[frame] != kNoClass)
        loss += std::log(own.exp().sum()) - own[examples.classes[frame]];
    }
    return loss;
  }

  double ChanceOf(Span<int32_t> path) const {
    double chance = std::exp(bigram.log_priors[path[0]]);
    for (size_t i = 1; i < path.size(); ++i) {
      double step = path[i] == path[i - 1] ? 1 : 0;
      for (const ClassBigram::Link& link : bigram.after[path[i - 1]])
        step += link.other == path[i] ? link.chance : 0;
      chance *= step;
    }
    return chance;
  }

  bool IsNear(Span<int32_t> path, Span<int32_t> classes) const {
    const auto changes_of = [](Span<int32_t> frames) {
      std::vector<std::pair<int32_t, int>> changes;
      for (size_t i = 0; i < frames.size(); ++i) {
        if (i == 0 || frames[i] != frames[i - 1])
          changes.emplace_back(frames[i], i);
      }
      return changes;
    };
    const auto mine = changes_of(path);
    const auto wanted = changes_of(classes);
    return std::equal(mine.begin(), mine.end(), wanted.begin(), wanted.end(),
                      [&](const auto& a, const auto& b) {
                        return a.first == b.first &&
                               std::abs(a.second - b.second) <=
                                   settings.slack_frames;
                      });
  }
};

TEST(SequenceLosses, HaveTheValueAndSlopesOfASumOverEveryPath) {
  for (int seed = 0; seed < 3; ++seed) {
    SequenceProblem problem(seed);
    RowMatrix gradient = problem.scores;
    EXPECT_NEAR(SequenceLoss(problem.bigram, problem.settings)(problem.examples,
                                                               &gradient)
                    .nats,
                problem.PlainLoss(), 0.01);
    for (int frame = 0; frame < gradient.rows(); frame += 7) {
      float& score = problem.scores(frame, frame % kNumSequenceClasses);
      score += 0.01F;
      const double above = problem.PlainLoss();
      score -= 0.02F;
      EXPECT_NEAR(gradient(frame, frame % kNumSequenceClasses),
                  (above - problem.PlainLoss()) / 0.02, 1e-3);
      score += 0.01F;
    }
  }
}

TEST(ClassBigrams, CountChangesButNoneAcrossAGap) {
  ClassCounter counter(3);
  counter.Add(std::vector{0, 0, 1, 0, 2, 0, 1, kNoClass, 2});
  const ClassBigram bigram = counter.Estimate();
  ASSERT_EQ(bigram.after[0].size(), 2);
  EXPECT_FLOAT_EQ(bigram.after[0][0].chance, 2.0F / 3);
  EXPECT_EQ(bigram.after[1].size(), 1);
  EXPECT_FLOAT_EQ(bigram.before[2][0].chance, 1.0F / 3);
}

}  // namespace
}  // namespace lexivox
