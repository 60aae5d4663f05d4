#include "training/transforms/projections.h"

#include "tests/support/random_mixtures.h"
#include "tests/support/test_files.h"

namespace lexivox {
namespace {

TEST(Lda, FindsTheOneDirectionInWhichClassesDiffer) {
  Random random(6);
  const Eigen::MatrixXf mixing = RandomMixture(4, 4, &random).means;
  LdaStats stats(4, 3);
  for (int label = 0; label < 3; ++label) {
    const Mixture source{
        Eigen::VectorXf::Ones(1),
        Eigen::Vector4f(0, static_cast<float>(2 * label), 0, 0),
        Eigen::Vector4f(9, 1, 4, 1)};
    stats.Add(mixing.lazyProduct(DrawFrames(source, 20000, &random)),
              std::vector<int32_t>(20000, label));
  }
  const Eigen::RowVector4f undone =
      stats.Estimate(1).lazyProduct(mixing).cwiseAbs();
  EXPECT_LT((undone - Eigen::RowVector4f(0, 1, 0, 0)).norm(), 0.05) << undone;
}

}  // namespace
}  // namespace lexivox
