#include "acoustic/gmm/scoring/acoustic_lookahead.h"

#include <gtest/gtest.h>

#include "acoustic/gmm/scoring/scorer.h"
#include "acoustic/gmm/scoring/senone_graph_builder.h"
#include "tests/support/random_models.h"

namespace lexivox {
namespace {

double ValueOfNode(const SenoneGraph& graph, uint32_t node,
                   const Eigen::VectorXd& sums) {
  if (node < sums.size()) return sums[node];
  double least = HUGE_VAL;
  for (const uint32_t part : graph.joins[node - sums.size()].nodes)
    least = std::min(least, ValueOfNode(graph, part, sums));
  return least;
}

// A column for each frame.
Eigen::MatrixXd PlainSums(const SenoneGraph& graph,
                          const Eigen::MatrixXf& costs) {
  Eigen::MatrixXd sums = costs.cast<double>();
  for (Eigen::Index frame = costs.cols() - 1; frame > 0; --frame) {
    for (Eigen::Index senone = 0; senone < costs.rows(); ++senone) {
      sums(senone, frame - 1) += std::min(
          graph.loop_costs[senone] + sums(senone, frame),
          graph.exit_costs[senone] +
              ValueOfNode(graph, graph.next_nodes[senone], sums.col(frame)));
    }
  }
  return sums;
}

// `sums` may be less a constant.
void ExpectSums(const SenoneGraph& graph, const float* sums,
                const Eigen::VectorXd& expected) {
  const double constant = expected.minCoeff() - sums[kEpsilonSenone];
  const auto expect = [&](ptrdiff_t senone, double value) {
    EXPECT_NEAR(sums[senone] + constant, value, 1e-3 + 1e-6 * value) << senone;
  };
  for (Eigen::Index senone = 0; senone < expected.size(); ++senone)
    expect(senone, expected[senone]);
  ptrdiff_t word_end = kWordEndSenone;
  expect(word_end, expected.minCoeff());
  for (const uint32_t node : graph.word_end_nodes)
    expect(--word_end, ValueOfNode(graph, node, expected));
}

TEST(LookaheadKernels, MatchAPlainViterbiPassBackwards) {
  for (int seed = 0; seed < 5; ++seed) {
    Random random(seed);
    Topology topology = RandomHmms(&random);
    const SenoneGraph graph = BuildSenoneGraph(&topology);
    ASSERT_FALSE(graph.word_end_nodes.empty());
    Eigen::MatrixXf costs(graph.next_nodes.size(), 6);
    for (float& cost : costs.reshaped()) cost = random.Real(0, 30);
    costs.rowwise() -= costs.colwise().minCoeff().eval();
    const Eigen::MatrixXd expected = PlainSums(graph, costs);
    for (const Kernel& kernel : AvailableKernels()) {
      SCOPED_TRACE(kernel.name);
      AcousticLookahead lookahead(graph, kernel);
      lookahead.Run(costs.data(), costs.rows(), costs.cols());
      for (Eigen::Index frame = 0; frame < costs.cols(); ++frame)
        ExpectSums(graph, lookahead.Sums(frame), expected.col(frame));
    }
  }
}

}  // namespace
}  // namespace lexivox
