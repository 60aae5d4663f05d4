#include "decoder/search/beam_search.h"

#include <gtest/gtest.h>

#include "tests/support/random_problem.h"
#include "tests/support/reference_search.h"

namespace lexivox {
namespace {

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
    const auto best = std::min_element(paths.begin(), paths.end(),
                                       [](const auto& a, const auto& b) {
                                         return a.second.cost < b.second.cost;
                                       });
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
  for (int frame = 0; frame < kNumFrames; ++frame) {
    search.Advance(scores[frame % scores.size()]);
    most_nodes = std::max(most_nodes, search.traceback().size());
  }
  EXPECT_LE(search.num_tokens(), 100 * kNumFrames);
  EXPECT_GE(search.num_tokens(), 50 * kNumFrames);
  EXPECT_LT(most_nodes, 5 * kNumFrames);
  const std::vector<Segment> path =
      search.traceback().BestPath(search.Finish().trace);
  for (size_t i = 0; i < path.size(); ++i)
    ASSERT_EQ(path[i].start_frame, i == 0 ? 0 : path[i - 1].end_frame);
  EXPECT_EQ(path.back().end_frame, kNumFrames);
}

}  // namespace
}  // namespace lexivox
