#include <functional>

#include "tests/support/random_mixtures.h"
#include "tests/support/test_files.h"
#include "training/mixtures/discriminative.h"

namespace lexivox {
namespace {

double PlainTotal(const Mixture& mixture, const Eigen::MatrixXf& frames) {
  double total = 0;
  for (int i = 0; i < frames.cols(); ++i)
    total += PlainLogLikelihood(mixture, frames.col(i));
  return total;
}

// Returns the log-likelihood before it.
double EmStep(const Eigen::MatrixXf& frames, Mixture* mixture) {
  MixtureStats stats(*mixture);
  stats.Add(*mixture, frames);
  Reestimate(stats, 0, mixture);
  return stats.log_likelihood;
}

TEST(Em, NeverLowersTheLikelihood) {
  for (int seed = 0; seed < 10; ++seed) {
    Random random(seed);
    const Eigen::MatrixXf frames =
        DrawFrames(RandomMixture(4, 5, &random), 300, &random);
    Mixture mixture = RandomMixture(4, 1 + seed, &random);
    const double first = PlainTotal(mixture, frames);
    double before = first;
    for (int round = 0; round < 12; ++round) {
      ASSERT_NEAR(EmStep(frames, &mixture), before, 0.02);
      const double after = PlainTotal(mixture, frames);
      ASSERT_GE(after, before - 0.01) << "seed " << seed << ", round " << round;
      before = after;
    }
    EXPECT_GT(before, first + 100);
  }
}

TEST(Em, RecoversAPlantedMixtureBySplitting) {
  Random random(3);
  const Mixture planted = RandomMixture(10, 4, &random);
  const Eigen::MatrixXf frames = DrawFrames(planted, 8000, &random);
  Mixture found = RandomMixture(10, 1, &random);
  for (int size = 1; size <= 4; ++size) {
    Split(size, 0, &found);
    for (int round = 0; round < 20; ++round) EmStep(frames, &found);
  }
  for (int i = 0; i < 4; ++i) {
    Eigen::Index nearest = 0;
    EXPECT_LT((found.means.colwise() - planted.means.col(i))
                  .colwise()
                  .norm()
                  .minCoeff(&nearest),
              0.15);
    EXPECT_NEAR(found.weights[nearest], planted.weights[i], 0.02);
    EXPECT_TRUE(
        found.variances.col(nearest).isApprox(planted.variances.col(i), 0.08F));
  }
}

TEST(ExtendedBaumWelch, RaisesThePosteriorsOfTheRightClasses) {
  Random random(4);
  std::vector<Eigen::MatrixXf> frames;
  std::vector<Mixture> models;
  // One Gaussian fits each class badly, so maximum likelihood is not the best.
  for (int i = 0; i < 2; ++i) {
    frames.push_back(DrawFrames(RandomMixture(2, 3, &random), 1000, &random));
    EmStep(frames[i], &models.emplace_back(RandomMixture(2, 1, &random)));
  }
  double before = -HUGE_VAL;
  for (int round = 0; round < 5; ++round) {
    std::vector<MixtureStats> right(models.begin(), models.end());
    std::vector<MixtureStats> wrong = right;
    double objective = 0;
    for (int own = 0; own < 2; ++own) {
      Eigen::MatrixXf misses(1, frames[own].cols());
      for (int i = 0; i < misses.size(); ++i) {
        const double odds =
            std::exp(PlainLogLikelihood(models[1 - own], frames[own].col(i)) -
                     PlainLogLikelihood(models[own], frames[own].col(i)));
        objective -= std::log1p(odds);
        misses(i) = static_cast<float>(odds / (1 + odds));
      }
      right[own].Add(TermsOf(frames[own]), misses);
      wrong[1 - own].Add(TermsOf(frames[own]), misses);
    }
    ASSERT_GT(objective, before) << round;
    before = objective;
    for (int i = 0; i < 2; ++i)
      ReestimateDiscriminatively(right[i], wrong[i], &models[i]);
  }
}

TEST(ForwardBackwardSums, MatchThoseOverEveryPath) {
  constexpr uint32_t kNumNodes = 4;
  constexpr int kNumFrames = 5;
  for (int seed = 0; seed < 10; ++seed) {
    Random random(seed);
    WeightedHmm::Builder builder;
    for (uint32_t from = 0; from < kNumNodes; ++from) {
      for (uint32_t to = 0; to < kNumNodes; ++to) {
        if (from == to || random.Chance(0.5F))
          builder.Add({to, random.Real(0.1F, 1)});
      }
      builder.EndRow();
    }
    const WeightedHmm hmm = builder.Build();
    const Eigen::MatrixXf likelihoods =
        RandomMixture(kNumNodes, kNumFrames, &random).variances;
    Eigen::MatrixXd sums = Eigen::MatrixXd::Zero(kNumNodes, kNumFrames);
    // Returns the weight of the paths that go on from here.
    const std::function<double(uint32_t, int, double)> walk =
        [&](uint32_t node, int frame, double weight) {
          weight *= likelihoods(node, frame);
          double total = frame + 1 == kNumFrames ? weight : 0;
          for (const WeightedArc& arc : hmm[node])
            total += frame + 1 < kNumFrames
                         ? walk(arc.to, frame + 1, weight * arc.weight)
                         : 0;
          sums(node, frame) += total;
          return total;
        };
    for (uint32_t node = 0; node < kNumNodes; ++node) walk(node, 0, 1);

    ForwardBackward algorithm(hmm, 0);
    for (int frame = 0; frame < kNumFrames; ++frame)
      algorithm.Advance(likelihoods.col(frame));
    const auto frames = algorithm.Finish();
    for (int frame = 0; frame < kNumFrames; ++frame) {
      ASSERT_EQ(frames[frame].size(), kNumNodes);
      for (const auto& entry : frames[frame])
        ASSERT_NEAR(entry.posterior,
                    sums(entry.node, frame) / sums.col(0).sum(), 1e-5);
    }
  }
}

}  // namespace
}  // namespace lexivox
