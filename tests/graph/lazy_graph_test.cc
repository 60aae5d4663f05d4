#include "graph/lazy/lazy_graph.h"

#include <gtest/gtest.h>

#include "tests/support/random_problem.h"

namespace lexivox {
namespace {

TEST(ExactBackoff, EveryWayOfScoringAgreesWithTheArpaFormulaButPlainEpsilons) {
  int num_undercut = 0;
  for (int seed = 0; seed < 10; ++seed) {
    Random random(seed);
    const RandomArpa arpa(3, 1 + seed % 5, &random);
    const WordAcceptor model = arpa.ToAcceptor();
    const Topology hmms = RandomHmms(&random);
    const GraphParts parts =
        BuildGraphParts(hmms, RandomLexicon(model.words, hmms, &random),
                        model.acceptor, {{}, static_cast<uint32_t>(seed % 3)});
    const fst::StdVectorFst lazy =
        ExpandInFull(parts, {}, /*lm_costs_only=*/true);
    for (const Words& sentence :
         AllSentences(arpa.words(), seed == 4 ? 4 : 3)) {
      SCOPED_TRACE(testing::Message() << "seed " << seed << ": "
                                      << testing::PrintToString(sentence));
      const std::vector<Label> labels = ToLabels(model.words, sentence);
      const double cost = arpa.SentenceCost(sentence);
      ASSERT_NEAR(model.acceptor.SentenceCost(labels), cost, 1e-3);
      ASSERT_NEAR(CostOfOutput(lazy, labels), cost, 1e-3);
      ASSERT_NEAR(
          CostThroughOpenFst(model.acceptor, BackoffEncoding::kFailure, labels),
          cost, 1e-3);
      ASSERT_NEAR(CostThroughOpenFst(model.acceptor,
                                     BackoffEncoding::kLexicographic, labels),
                  cost, 1e-3);
      num_undercut +=
          CostThroughOpenFst(model.acceptor, BackoffEncoding::kEpsilon,
                             labels) < cost - 0.01
              ? 1
              : 0;
    }
  }
  EXPECT_GT(num_undercut, 100);
}

TEST(LazyGraphs, EqualOpenFstCompositionWithLookaheadAndEachPushingOnOrOff) {
  const std::vector<CompositionOptions> all_options = {
      {false, false, false},
      {true, false, false},
      {true, true, false},
      {true, false, true},
      {true, true, true, /*cache_bytes=*/0}};
  for (int seed = 0; seed < 12; ++seed) {
    const RandomProblem problem(seed, 5, seed % 3);
    const fst::StdVectorFst expected = problem.Cascade(false);
    for (size_t i = 0; i < all_options.size(); ++i) {
      EXPECT_TRUE(AreEquivalent(
          ExpandInFull(problem.parts, all_options[i], false), expected, seed))
          << "seed " << seed << ", options " << i;
    }
  }
}

TEST(LazyGraphs, DifferFromTheCompositionOfAnotherProblem) {
  RandomProblem problem(2);
  problem.options.costs.word += 1;
  EXPECT_FALSE(AreEquivalent(ExpandInFull(problem.parts, {}, false),
                             problem.Cascade(false), 1));
}

TEST(LazyGraphs, HaveNoDeadEndsWithLookahead) {
  int num_without_lookahead = 0;
  for (int seed = 0; seed < 40; ++seed) {
    const RandomProblem problem(seed, 6);
    EXPECT_EQ(CountDeadEnds(ExpandInFull(problem.parts, {}, false)), 0)
        << "seed " << seed;
    num_without_lookahead +=
        CountDeadEnds(ExpandInFull(problem.parts, {false}, false));
  }
  EXPECT_GT(num_without_lookahead, 0);
}

TEST(LazyGraphs, EmitLabelsEarlierWhenTheyPushThem) {
  const auto count_labels_at_lookahead_states = [](const GraphParts& parts,
                                                   bool push_labels) {
    LazyGraph graph(parts, 1, {true, true, push_labels});
    std::vector<SearchState> states = {graph.Start()};
    int count = 0;
    for (size_t i = 0; i < states.size() && i < 200; ++i) {
      std::vector<SearchArc> arcs;
      graph.Expand(states[i], &arcs);
      for (const SearchArc& arc : arcs) {
        const SearchState next = states[i] ^ arc.step;
        if (arc.label == kNoLabel) states.push_back(next);
        count +=
            arc.label != kNoLabel && (next & LexiconGraph::kLooksAhead) != 0
                ? 1
                : 0;
      }
    }
    return count;
  };
  int num_early = 0;
  for (int seed = 1; seed < 20; seed += 2) {
    const RandomProblem problem(seed, 12, kMaxHmmStates);
    EXPECT_EQ(count_labels_at_lookahead_states(problem.parts, false), 0);
    num_early += count_labels_at_lookahead_states(problem.parts, true);
  }
  EXPECT_GT(num_early, 0);
}

}  // namespace
}  // namespace lexivox
