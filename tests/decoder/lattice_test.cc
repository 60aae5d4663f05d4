#include "decoder/lattice/best_paths.h"
#include "decoder/lattice/confidence.h"
#include "decoder/lattice/disambiguation.h"
#include "decoder/lattice/extraction.h"
#include "decoder/lattice/lattice_file.h"
#include "decoder/lattice/rescoring.h"
#include "decoder/search/beam_search.h"
#include "tests/support/random_lattices.h"
#include "tests/support/random_problem.h"
#include "tests/support/reference_search.h"
#include "tests/support/test_files.h"

namespace lexivox {
namespace {

using Lattices = FolderTest;

TEST_F(Lattices, HoldEverySentenceWithinTheBeamOnceAtItsExactCosts) {
  constexpr float kBeam = 9;
  int num_checked = 0;
  for (int seed = 0; seed < 30; ++seed) {
    SCOPED_TRACE(seed);
    RandomProblem problem(seed, 3, seed % 3);
    const RandomScores scores(9, &problem.random);
    BeamSearch<LazyGraph> search(LazyGraph(problem.parts, 1),
                                 {kInfiniteCost, ~0U, kBeam});
    const SearchEnd end = scores.Run(&search);
    if (!end.is_final) continue;
    const Lattice lattice =
        ExtractLattice(search, end.trace, problem.parts.lexicon, 1, kBeam, 100);
    const std::map<Words, ListedPath> held = BestPathOfEachSentence(lattice);
    EXPECT_EQ(held.size(), AllPaths(lattice).size());
    EXPECT_NEAR(BestPaths(lattice, 1)[0].cost, end.cost, 1e-3);
    for (const auto& [labels, expected] :
         ReferenceSearch(problem.Cascade(true), scores)) {
      if (expected.cost > end.cost + kBeam - 0.05) continue;
      Words words;
      for (const Label label : labels)
        words.emplace_back(problem.acceptor.words[label]);
      ASSERT_EQ(held.count(words), 1);
      EXPECT_NEAR(held.at(words).cost, expected.cost, 5e-3);
      if (seed % 2 == 0) {
        EXPECT_NEAR(held.at(words).lm_cost,
                    problem.acceptor.acceptor.SentenceCost(labels), 1e-3);
      }
      if (!words.empty()) {
        EXPECT_EQ(held.at(words).end_frames.back(),
                  100 + expected.word_end_frames.back());
      }
      ++num_checked;
    }
  }
  EXPECT_GT(num_checked, 100);
}

TEST_F(Lattices, GiveDistinctSentencesInOrderAndPosteriorsThatAddUpPaths) {
  for (int seed = 0; seed < 100; ++seed) {
    Random random(seed);
    const Lattice lattice = RandomLattice({"a", "b"}, &random);
    std::vector<double> expected;
    for (const auto& [words, path] : BestPathOfEachSentence(lattice))
      expected.push_back(path.cost);
    std::sort(expected.begin(), expected.end());
    std::vector<double> costs;
    for (const LatticePath& path : BestPaths(lattice, 1000))
      costs.push_back(path.cost);
    EXPECT_EQ(costs, expected);
    EXPECT_EQ(AllPaths(Disambiguate(lattice, 1000)).size(), expected.size());
  }
  Lattice lattice{
      {0, 10, 20},
      {{0, 1, 1, 5, 0}, {0, 2, 1, 10, 0}, {0, 2, 2, 10, 0}, {1, 2, 2, 5, 0}},
      StringTable({"<eps>", "a", "b"})};
  EXPECT_NEAR(WordPosteriors(lattice, 0.08).Posterior({"a"}, 0, 10), 2.0 / 3,
              1e-6);
  EXPECT_NEAR(WordPosteriors(lattice, 0.08).Posterior({"b"}, 0, 10), 1.0 / 3,
              1e-6);
}

TEST_F(Lattices, RescoreToTheArpaCostExactlyButForPlainEpsilons) {
  int num_undercut = 0;
  for (int seed = 0; seed < 40; ++seed) {
    Random random(seed);
    const RandomArpa arpa(3, 1 + seed % 4, &random);
    const Lattice lattice = RandomLattice(arpa.words(), &random);
    for (const BackoffEncoding encoding :
         {BackoffEncoding::kLexicographic, BackoffEncoding::kFailure,
          BackoffEncoding::kEpsilon}) {
      std::multiset<std::tuple<Words, std::vector<FrameIndex>, double>>
          unmatched;
      for (const ListedPath& path : AllPaths(lattice))
        unmatched.emplace(path.words, path.end_frames, path.acoustic_cost);
      for (const ListedPath& path :
           AllPaths(Rescorer(arpa.ToAcceptor(), encoding, IgnoreWarning)
                        .Rescore(lattice))) {
        ASSERT_FALSE(
            unmatched.extract({path.words, path.end_frames, path.acoustic_cost})
                .empty());
        if (encoding == BackoffEncoding::kEpsilon) {
          num_undercut +=
              path.lm_cost < arpa.SentenceCost(path.words) - 0.01 ? 1 : 0;
        } else {
          ASSERT_NEAR(path.lm_cost, arpa.SentenceCost(path.words), 1e-3);
        }
      }
      EXPECT_TRUE(unmatched.empty());
    }
  }
  EXPECT_GT(num_undercut, 20);
}

TEST_F(Lattices, ComeBackFromEveryFormatWithTheirUtterancesAndAwkwardWords) {
  for (int seed = 0; seed < 10; ++seed) {
    Random random(seed);
    Lattice first = RandomLattice({"!NULL", "'em", "a\"=\\101,é"}, &random);
    first.lm_weight = 9;
    first.arcs[0].word = 1;
    Lattice second = first;
    for (FrameIndex& frame : second.frames) frame += 100;
    const Lattice whole = ConcatenateUtterances({&first, &second});
    for (const LatticeFormat format :
         {LatticeFormat::kFst, LatticeFormat::kSlf, LatticeFormat::kKaldi}) {
      WriteLatticeFile({{whole, "my talk", format}}, Path("lattice"));
      const Lattice read = ReadLatticeFile(Path("lattice"))[0].lattice;
      EXPECT_EQ(SplitUtterances(read).size(), 2);
      const std::vector<ListedPath> paths = AllPaths(read);
      const std::vector<ListedPath> expected = AllPaths(whole);
      ASSERT_EQ(paths.size(), expected.size());
      for (size_t i = 0; i < paths.size(); ++i) {
        ASSERT_EQ(paths[i].words, expected[i].words);
        ASSERT_NEAR(paths[i].cost / read.lm_weight, expected[i].cost / 9, 1e-4);
        ASSERT_TRUE(format == LatticeFormat::kFst ||
                    (paths[i].end_frames == expected[i].end_frames &&
                     paths[i].lm_cost == expected[i].lm_cost));
      }
    }
  }
}

TEST_F(Lattices, OfPocketSphinxAreReadAndFaultyOnesRefused) {
  EXPECT_EQ(Output("echo goforward >ctl; pocketsphinx_batch -adcin yes -cepdir "
                   "$TEST_DATA -cepext .raw -ctl ctl -hmm $STOCK/en-us -lm "
                   "$STOCK/en-us.lm.bin -dict $STOCK/cmudict-en-us.dict "
                   "-outlatdir . -outlatfmt htk -logfn log\n"
                   "lexivox lattice nbest goforward.lat -n 2000 | grep -cP "
                   "'\\tgo forward ten meters$'"),
            "1\n");
  EXPECT_THAT(ErrorOf([] {
                ParseLatticeFile("id\n0 1 a 1,1,\n1 0 b 1,1,\n1 2 c 1,1,\n2\n",
                                 "f");
              }),
              HasSubstr("f: the lattice has a cycle"));
  EXPECT_THAT(ErrorOf([] {
                ParseLatticeFile("VERSION=1.0\nN=2 L=2\nJ=0 S=0 E=1 W=a\n",
                                 "f");
              }),
              HasSubstr("f:3: declares 2 links"));
}

}  // namespace
}  // namespace lexivox
