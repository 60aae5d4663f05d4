#include "acoustic/scoring/fixed_point.h"

#include "acoustic/scorer.h"
#include "acoustic/scoring/matrix_product.h"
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
      const FrameScores scores = scorer.Pop();
      for (size_t senone = 0; senone < mixtures.size(); ++senone) {
        const double cost =
            -0.5 * PlainLogLikelihood(mixtures[senone], frames.col(frame));
        ASSERT_NEAR(scores.costs[senone] + scores.offset, cost,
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
    EXPECT_NEAR(scorer.Pop().offset, cost, 0.01 * cost) << kernel.name;
    scorer.Push(NAN * far);
    EXPECT_NEAR(scorer.Pop().offset, cost / 4, 0.01 * cost) << kernel.name;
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

}  // namespace
}  // namespace lexivox
