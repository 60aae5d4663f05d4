#include "decoder/search/beam_search.h"

#include <fst/connect.h>
#include <gtest/gtest.h>

#include "acoustic/gmm/scoring/fixed_point.h"
#include "acoustic/gmm/scoring/scorer.h"
#include "acoustic/gmm/scoring/senone_graph_builder.h"
#include "graph/fst/convert_arcs.h"
#include "tests/support/random_mixtures.h"
#include "tests/support/random_problem.h"
#include "tests/support/reference_search.h"

namespace lexivox {
namespace {

auto Cheapest(const std::map<std::vector<Label>, ReferencePath>& paths) {
  return std::min_element(paths.begin(), paths.end(),
                          [](const auto& a, const auto& b) {
                            return a.second.cost < b.second.cost;
                          });
}

// A search whose word ends know their phones.
BeamSearch<LazyGraph> SearchWithSenoneGraph(RandomProblem* problem, float beam,
                                            SenoneGraph* graph) {
  *graph = BuildSenoneGraph(&problem->model);
  problem->parts =
      BuildGraphParts(problem->model, problem->parts.lexicon,
                      problem->acceptor.acceptor, problem->options);
  return {LazyGraph(problem->parts, 1), {beam, ~0U}};
}

// The senones of a path that ends.
std::vector<int> RandomWalk(fst::StdVectorFst graph, Random* random) {
  fst::Connect(&graph);
  std::vector<int> senones;
  for (int state = graph.Start();
       graph.NumArcs(state) > 0 &&
       (senones.size() < 20 ||
        graph.Final(state) == fst::TropicalWeight::Zero());) {
    const Span<fst::StdArc> arcs = ArcsOf(graph, state);
    const fst::StdArc& arc =
        arcs[random->Integer(0, static_cast<int>(arcs.size()) - 1)];
    if (arc.ilabel > kWordEndInput)
      senones.push_back(arc.ilabel - InputLabelOf(0));
    state = arc.nextstate;
  }
  return senones;
}

TEST(BeamSearches, FindTheReferenceBestPathCostAndTimesWithAnUnlimitedBeam) {
  int num_words = 0;
  for (int seed = 0; seed < 30; ++seed) {
    SCOPED_TRACE(seed);
    RandomProblem problem(seed, 3, seed % 3);
    const RandomScores scores(9, &problem.random);
    const auto paths = ReferenceSearch(problem.Cascade(true), scores);
    BeamSearch<LazyGraph> search(
        LazyGraph(problem.parts, 1),
        {kInfiniteCost, ~0U, 0, seed % 4 < 2 ? size_t{0} : 1 << 20});
    const SearchEnd end = scores.Run(&search);
    ASSERT_EQ(end.is_final, !paths.empty());
    if (paths.empty()) continue;
    const auto best = Cheapest(paths);
    std::vector<Label> words;
    std::vector<int> end_frames;
    for (const Segment& segment : search.traceback().BestPath(end.trace)) {
      if (segment.label == kNoLabel) continue;
      words.push_back(problem.parts.lexicon.word_of[segment.label]);
      end_frames.push_back(segment.end_frame);
    }
    EXPECT_NEAR(end.cost, best->second.cost, 1e-3);
    EXPECT_EQ(words, best->first);
    EXPECT_EQ(end_frames, best->second.word_end_frames);
    num_words += static_cast<int>(words.size());
  }
  EXPECT_GT(num_words, 20);
}

TEST(BeamSearches, StayWithinMaxActiveAndFreeTheDeadPast) {
  constexpr int kNumFrames = 20000;
  RandomProblem problem(4, 30);
  const RandomScores scores(500, &problem.random);
  BeamSearch<LazyGraph> search(LazyGraph(problem.parts, 1), {40, 100});
  size_t most_nodes = 0;
  int num_collections = 0;
  for (int frame = 0; frame < kNumFrames; ++frame) {
    const size_t before = search.traceback().size();
    search.Advance(scores[frame % scores.size()]);
    num_collections += search.traceback().size() < before ? 1 : 0;
    most_nodes = std::max(most_nodes, search.traceback().size());
  }
  EXPECT_LE(search.num_tokens(), 100 * kNumFrames);
  EXPECT_GE(search.num_tokens(), 50 * kNumFrames);
  // What survives a collection is one path, of less than a node a frame.
  EXPECT_LT(most_nodes, Traceback::kNodesBetweenCollections + kNumFrames);
  EXPECT_GE(num_collections, 2);
  const std::vector<Segment> path =
      search.traceback().BestPath(search.Finish().trace);
  for (size_t i = 0; i < path.size(); ++i)
    ASSERT_EQ(path[i].start_frame, i == 0 ? 0 : path[i - 1].end_frame);
  EXPECT_EQ(path.back().end_frame, kNumFrames);
}

TEST(BeamSearches, FindTheReferenceCostWhenAnOutlineSteersThem) {
  int num_ended = 0;
  for (int seed = 0; seed < 8; ++seed) {
    RandomProblem problem(seed, 3);
    std::vector<Mixture> mixtures(kNumRandomSenones);
    for (Mixture& mixture : mixtures)
      mixture = RandomMixture(4, 7, &problem.random);
    const Eigen::MatrixXf frames = DrawFrames(mixtures[0], 9, &problem.random);
    Eigen::MatrixXf costs(kNumRandomSenones, frames.cols());
    for (int i = 0; i < costs.size(); ++i)
      costs(i) = static_cast<float>(-PlainLogLikelihood(
          mixtures[i % kNumRandomSenones], frames.col(i / kNumRandomSenones)));
    const auto paths =
        ReferenceSearch(problem.Cascade(true), RandomScores(costs));
    if (paths.empty()) continue;

    SenoneGraph graph;
    BeamSearch<LazyGraph> search =
        SearchWithSenoneGraph(&problem, kInfiniteCost, &graph);
    const PackedMixtures packed = PackWithOutline(mixtures, 1);
    Scorer scorer(packed);
    scorer.Reset(packed, &graph, 1 + seed / 2 % 2);
    scorer.Push(frames);
    double offsets = 0;
    while (scorer.size() > 0) {
      const ScoreRow scores = scorer.Pop();
      offsets += scores.offset();
      search.Advance(scores);
    }
    EXPECT_NEAR(search.Finish().cost + offsets, Cheapest(paths)->second.cost,
                0.1)
        << seed;
    ++num_ended;
  }
  EXPECT_GT(num_ended, 4);
}

TEST(BeamSearches, LoseNoPathOfTheGraphToTheLookahead) {
  constexpr float kOffPath = 20000;
  for (int seed = 0; seed < 20; ++seed) {
    RandomProblem problem(seed, 4, seed % 3);
    const std::vector<int> senones =
        RandomWalk(problem.Cascade(true), &problem.random);
    Eigen::MatrixXf costs(kFixedSenones, senones.size());
    costs.fill(kOffPath);
    for (int frame = 0; frame < costs.cols(); ++frame)
      costs(senones[frame], frame) = 0;
    SenoneGraph graph;
    BeamSearch<LazyGraph> search =
        SearchWithSenoneGraph(&problem, kOffPath / 2, &graph);
    AcousticLookahead lookahead(graph, AvailableKernels().front());
    lookahead.Run(costs.data(), costs.rows(), costs.cols());
    for (int frame = 0; frame < costs.cols(); ++frame) {
      const float* sums = lookahead.Sums(frame);
      ASSERT_LT(sums[senones[frame]] - sums[kEpsilonSenone], kOffPath / 2)
          << seed;
      search.Advance({costs.col(frame).data(), 0, sums});
    }
    const SearchEnd end = search.Finish();
    EXPECT_TRUE(end.is_final) << seed;
    EXPECT_LT(end.cost, kOffPath) << seed;
  }
}

}  // namespace
}  // namespace lexivox
