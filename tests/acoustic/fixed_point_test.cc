#include "acoustic/gmm/scoring/fixed_point.h"

#include "acoustic/gmm/scoring/matrix_product.h"
#include "acoustic/gmm/scoring/scorer.h"
#include "tests/support/random_mixtures.h"
#include "tests/support/test_files.h"

namespace lexivox {
namespace {

std::vector<Mixture> SenonesOfManySizes(Random* random) {
  std::vector<Mixture> mixtures;
  for (int i = 0; i < 37; ++i)
    mixtures.push_back(RandomMixture(13, random->Integer(1, 9), random));
  return mixtures;
}

TEST(FixedPointKernels, MatchTheDoublePrecisionFormula) {
  Random random(1);
  const std::vector<Mixture> mixtures = SenonesOfManySizes(&random);
  const PackedMixtures packed = PackFixedPoint(mixtures, 0.5F);
  const Eigen::MatrixXf frames = DrawFrames(mixtures[5], 7, &random);
  for (const Kernel& kernel : AvailableKernels()) {
    Scorer scorer(packed, kernel);
    scorer.Push(frames);
    for (Eigen::Index frame = 0; frame < frames.cols(); ++frame) {
      const ScoreRow scores = scorer.Pop();
      for (size_t senone = 0; senone < mixtures.size(); ++senone) {
        const double cost =
            -0.5 * PlainLogLikelihood(mixtures[senone], frames.col(frame));
        ASSERT_NEAR(scores.rough_costs()[senone] + scores.offset(), cost,
                    0.05 + 0.001 * cost)
            << kernel.name << " " << senone;
      }
    }
  }
}

TEST(FixedPointKernels,
     DoNotOverflowOnTheNarrowestDensitiesAndTheWildestFrames) {
  const Eigen::VectorXf far =
      Eigen::VectorXf::Constant(40, kLongestFixedVector / std::sqrt(40.0F));
  const Mixture narrow{Eigen::VectorXf::Ones(1), far,
                       Eigen::VectorXf::Constant(40, kLeastVariance)};
  const PackedMixtures packed = PackFixedPoint(std::vector{narrow}, 1);
  const double cost = -PlainLogLikelihood(narrow, -far);
  for (const Kernel& kernel : AvailableKernels()) {
    Scorer scorer(packed, kernel);
    scorer.Push(-1e6F * far);
    EXPECT_NEAR(scorer.Pop().offset(), cost, 0.01 * cost) << kernel.name;
    scorer.Push(NAN * far);
    EXPECT_NEAR(scorer.Pop().offset(), cost / 4, 0.01 * cost) << kernel.name;
  }
}

TEST(ProductKernels, MatchPlainSums) {
  Random random(2);
  const Eigen::MatrixXf a = RandomMixture(41, 67, &random).means;
  const Eigen::MatrixXf b = RandomMixture(67, 67, &random).means;
  const MatrixView top_of_a{a.data(), 30, a.cols(), a.rows()};
  const MatrixView all_of_b{b.data(), b.rows(), b.cols(), b.rows()};
  Eigen::MatrixXf product(30, 67);
  for (const Kernel& kernel : AvailableKernels()) {
    kernel.multiply(top_of_a, all_of_b, product.data());
    EXPECT_TRUE(product.isApprox(a.topRows(30).lazyProduct(b), 1e-5F))
        << kernel.name;
    kernel.multiply_transposed(top_of_a, all_of_b, product.data());
    EXPECT_TRUE(
        product.isApprox(a.topRows(30).lazyProduct(b.transpose()), 1e-5F))
        << kernel.name;
  }
}

class OutlinedMixtures : public testing::Test {
 protected:
  OutlinedMixtures() {
    for (int i = 0; i < 21; ++i)
      mixtures_.push_back(RandomMixture(13, random_.Integer(1, 30), &random_));
    packed_ = PackWithOutline(mixtures_, 0.5F);
    frames_ = DrawFrames(mixtures_[5], 30, &random_);
  }

  void ExpectCost(float cost, SenoneId senone, Eigen::Index frame) const {
    const double plain =
        -0.5 * PlainLogLikelihood(mixtures_[senone], frames_.col(frame));
    EXPECT_NEAR(cost, plain, 0.05 + 0.001 * plain) << senone << " " << frame;
  }

  Random random_{3};
  std::vector<Mixture> mixtures_;
  PackedMixtures packed_;
  Eigen::MatrixXf frames_;
};

TEST_F(OutlinedMixtures, GiveExactCostsForAnySenonesInAnyBlocksAndSteps) {
  for (const Kernel& kernel : AvailableKernels()) {
    Scorer scorer(packed_, kernel);
    for (const size_t step : {1, 2}) {
      scorer.Reset(packed_, nullptr, step);
      for (int frame = 0, num_pushed = 0; frame < frames_.cols(); ++frame) {
        const int count = std::min<int>(random_.Integer(1, 4), 30 - num_pushed);
        if (count > 0) scorer.Push(frames_.middleCols(num_pushed, count));
        num_pushed += count;
        std::vector<SenoneId> senones(9);
        for (SenoneId& senone : senones)
          senone = static_cast<SenoneId>(random_.Integer(0, 20));
        const ScoreRow scores = scorer.Pop();
        scores.ForEachCost(
            senones, [](SenoneId senone) { return senone; },
            [&](SenoneId senone, float cost) {
              ExpectCost(cost + scores.offset(), senone, frame);
            });
      }
    }
    const std::vector<SenoneId> senones = {20, 0, 5};
    const Eigen::MatrixXf costs = scorer.CostsOf(senones, frames_);
    for (int i = 0; i < costs.size(); ++i)
      ExpectCost(costs(i), senones[i % 3], i / 3);
  }
}

TEST_F(OutlinedMixtures, CostWhatTheirBestMergedDensityDoes) {
  std::vector<Mixture> pairs;
  for (const Mixture& mixture : mixtures_) pairs.push_back(Merged(mixture, 2));
  const PackedMixtures packed = PackWithOutline(pairs, 1);
  for (const Kernel& kernel : AvailableKernels()) {
    Scorer scorer(packed, kernel);
    scorer.Push(frames_.col(0));
    const ScoreRow scores = scorer.Pop();
    for (size_t senone = 0; senone < pairs.size(); ++senone) {
      const Mixture& pair = pairs[senone];
      double best = HUGE_VAL;
      for (Eigen::Index i = 0; i < pair.size(); ++i) {
        const Mixture density{pair.weights.row(i), pair.means.col(i),
                              pair.variances.col(i)};
        best = std::min(best, -PlainLogLikelihood(density, frames_.col(0)));
      }
      EXPECT_NEAR(scores.rough_costs()[senone] + scores.offset(), best,
                  0.1 + 0.001 * best)
          << kernel.name;
    }
  }
}

TEST_F(OutlinedMixtures, FitAFrameAsThePlainOnesDo) {
  const GaussianMixtures plain = ToGaussianMixtures(mixtures_);
  FrameFit fit;
  FrameFit expected;
  for (Eigen::Index frame = 0; frame < frames_.cols(); ++frame) {
    FitFrame(packed_, 5, frames_.col(frame), &fit);
    FitFrame(plain, 5, frames_.col(frame), &expected);
    EXPECT_NEAR(fit.log_likelihood, expected.log_likelihood, 0.1);
    EXPECT_TRUE(fit.scaled_means.isApprox(expected.scaled_means, 0.03F));
    EXPECT_TRUE(fit.precisions.isApprox(expected.precisions, 0.03F));
  }
}

}  // namespace
}  // namespace lexivox
