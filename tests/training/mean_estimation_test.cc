#include "training/adaptation/mean_estimation.h"

#include "acoustic/gmm/model_folder.h"
#include "tests/support/random_mixtures.h"
#include "tests/support/test_files.h"

namespace lexivox {
namespace {

// How much of the way to shifted means is left, after hearing `num_frames` at
// each of the first `num_heard` senones.
double ShareLeft(int num_heard, float num_frames) {
  const GmmModel model = ModelFolder(TestData("an4_ci_cont")).Import().model;
  const GaussianMixtures& base = model.mixtures;
  const Eigen::Index size = base.num_features();
  const Eigen::Map<const Eigen::MatrixXf> means(base.means.data(), size,
                                                base.num_senones());
  Random random(1);
  const Eigen::VectorXf shift =
      Eigen::VectorXf::NullaryExpr(size, [&] { return random.Real(-1, 1); });
  const Eigen::MatrixXf wanted = (1.1F * means).colwise() + shift;
  MeanStats stats;
  for (int senone = 0; senone < num_heard; ++senone)
    stats.Add(base, static_cast<SenoneId>(senone), wanted.col(senone),
              num_frames);
  const std::vector<float> found =
      EstimateMeans(base, stats, SoundClasses(model));
  return (Eigen::Map<const Eigen::MatrixXf>(found.data(), size, means.cols()) -
          wanted)
             .norm() /
         (means - wanted).norm();
}

TEST(MeanEstimation, FindsAPlantedMapEvenForSenonesThatItHasNotHeard) {
  EXPECT_LT(ShareLeft(70, 10000), 0.2);
}

TEST(MeanEstimation, MovesLittleOnAFewFrames) {
  EXPECT_THAT(ShareLeft(20, 1), AllOf(testing::Gt(0.8), testing::Lt(1)));
}

}  // namespace
}  // namespace lexivox
