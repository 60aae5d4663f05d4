#include "acoustic/gmm/mixture.h"

#include <gtest/gtest.h>

#include "tests/support/random_mixtures.h"

namespace lexivox {
namespace {

TEST(MergedMixtures, KeepTheirMeanAndSecondMoment) {
  Random random(1);
  const Mixture whole = RandomMixture(5, 11, &random);
  const auto squares = [](const Mixture& mixture) -> Eigen::VectorXf {
    return (mixture.means.cwiseAbs2() + mixture.variances) * mixture.weights;
  };
  for (const int size : {1, 4, 11, 12}) {
    const Mixture merged = Merged(whole, size);
    EXPECT_EQ(merged.size(), std::min(size, 11));
    EXPECT_TRUE((merged.means * merged.weights)
                    .isApprox(whole.means * whole.weights, 1e-4F));
    EXPECT_TRUE(squares(merged).isApprox(squares(whole), 1e-4F));
  }
}

TEST(MergedMixtures, JoinTheNearestDensities) {
  const Mixture merged =
      Merged({Eigen::Vector4f::Constant(0.25F),
              Eigen::RowVector4f(0, 10, 1, 11), Eigen::RowVector4f::Ones()},
             2);
  EXPECT_FLOAT_EQ(merged.means.minCoeff(), 0.5F);
  EXPECT_FLOAT_EQ(merged.means.maxCoeff(), 10.5F);
}

}  // namespace
}  // namespace lexivox
