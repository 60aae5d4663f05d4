#include "acoustic/gmm/scoring/scorer.h"

#include <cmath>

#include "acoustic/gmm/mixture.h"
#include "acoustic/gmm/model_folder.h"
#include "tests/support/random_models.h"
#include "tests/support/test_files.h"

namespace lexivox {
namespace {

double PlainSenoneCost(const GaussianMixtures& mixtures, SenoneId senone,
                       const float* features) {
  const uint32_t codebook = mixtures.CodebookOf(senone);
  const size_t num_densities = mixtures.NumDensities(codebook);
  double cost = 0;
  for (size_t stream = 0; stream < mixtures.num_streams(); ++stream) {
    double likelihood = 0;
    for (size_t i = 0; i < num_densities; ++i) {
      const size_t density = mixtures.codebook_densities[codebook] + i;
      if (mixtures.log_norms[density * mixtures.num_streams() + stream] ==
          kUnusedDensity)
        continue;
      double product = mixtures.weights[senone][stream * num_densities + i];
      for (size_t k = mixtures.stream_starts[stream];
           k < mixtures.stream_starts[stream + 1]; ++k) {
        const double precision =
            mixtures.precisions[density * mixtures.num_features() + k];
        const double distance =
            features[k] - mixtures.means[density * mixtures.num_features() + k];
        product *= std::sqrt(precision / (2 * M_PI)) *
                   std::exp(-0.5 * precision * distance * distance);
      }
      likelihood += product;
    }
    cost -= std::log(likelihood);
  }
  return cost;
}

// Frames near the means of random densities.
Eigen::MatrixXf LikelyFeatures(const GaussianMixtures& mixtures,
                               int num_frames) {
  Random random(1);
  Eigen::MatrixXf features(mixtures.num_features(), num_frames);
  for (int frame = 0; frame < num_frames; ++frame) {
    const size_t density = random.Integer(
        0, static_cast<int>(mixtures.codebook_densities.back()) - 1);
    for (int i = 0; i < features.rows(); ++i)
      features(i, frame) =
          mixtures.means[density * features.rows() + i] * random.Real(0.5F, 1);
  }
  return features;
}

TEST(Kernels,
     MatchTheDoublePrecisionFormulaOnTiedSemiContinuousAndContinuousModels) {
  for (const std::string& folder :
       {StockFile("en-us"), TestData("tidigits/hmm"),
        TestData("an4_ci_cont")}) {
    const GmmModel model = ModelFolder(folder).Load();
    const Eigen::MatrixXf features = LikelyFeatures(model.mixtures, 5);
    for (const Kernel& kernel : AvailableKernels()) {
      Scorer scorer(model.mixtures, model.packed, kInfiniteCost, kernel);
      scorer.Push(features);
      for (int frame = 0; frame < features.cols(); ++frame) {
        const ScoreRow scores = scorer.Pop();
        for (auto senone =
                 static_cast<SenoneId>(model.mixtures.num_senones() - 1);
             senone >= 0; senone -= 17) {
          ASSERT_NEAR(scores.rough_costs()[senone] + scores.offset(),
                      PlainSenoneCost(model.mixtures, senone,
                                      features.col(frame).data()),
                      0.03)
              << folder << " " << kernel.name << " " << senone;
        }
      }
    }
  }
}

TEST(Kernels, MatchTheFormulaWithLittlePaddingWhenAFewMixturesAreHuge) {
  Random random(1);
  const auto draw = [&](int num_rows, int num_columns) -> Eigen::MatrixXf {
    return Eigen::MatrixXf::NullaryExpr(num_rows, num_columns,
                                        [&] { return random.Real(0.5F, 1); });
  };
  std::vector<Mixture> parts;
  for (int senone = 0; senone < 300; ++senone) {
    const int size = random.Integer(1, 4) * (senone % 99 == 2 ? 250 : 1);
    parts.push_back({draw(size, 1), draw(5, size), draw(5, size)});
  }
  const GaussianMixtures mixtures = ToGaussianMixtures(parts);
  const PackedMixtures packed = PackMixtures(mixtures);
  uint64_t num_columns = 0;
  for (const ScoringBlock& block : packed.blocks)
    num_columns += block.num_columns;
  EXPECT_LT(num_columns, 2 * mixtures.codebook_densities.back());
  const Eigen::MatrixXf features = LikelyFeatures(mixtures, 1);
  for (const Kernel& kernel : AvailableKernels()) {
    Scorer scorer(mixtures, packed, kInfiniteCost, kernel);
    scorer.Push(features);
    const ScoreRow scores = scorer.Pop();
    for (SenoneId senone = 0; senone < 300; ++senone)
      ASSERT_NEAR(scores.rough_costs()[senone] + scores.offset(),
                  PlainSenoneCost(mixtures, senone, features.data()), 0.001)
          << kernel.name << " " << senone;
  }
}

TEST(Kernels, GiveTheSameScoresInAnyBlocks) {
  const GmmModel model = ModelFolder(StockFile("en-us")).Load();
  const Eigen::MatrixXf features = LikelyFeatures(model.mixtures, 11);
  for (const Kernel& kernel : AvailableKernels()) {
    Scorer whole(model.mixtures, model.packed, 4, kernel);
    Scorer pieces(model.mixtures, model.packed, 4, kernel);
    whole.Push(features);
    for (Eigen::Index frame = 0; frame < features.cols(); ++frame) {
      pieces.Push(features.col(frame));
      const float* expected = whole.Pop().rough_costs();
      ASSERT_TRUE(std::equal(expected + kWordEndSenone,
                             expected + model.mixtures.num_senones(),
                             pieces.Pop().rough_costs() + kWordEndSenone))
          << kernel.name;
    }
  }
}

}  // namespace
}  // namespace lexivox
