#include "graph/static/static_graph.h"

#include "graph/fst/convert_arcs.h"
#include "graph/grammars/jsgf.h"
#include "graph/static/phone_alphabet.h"
#include "graph/static/static_builder.h"
#include "tests/support/openfst_oracle.h"
#include "tests/support/random_models.h"
#include "tests/support/test_files.h"

namespace lexivox {
namespace {

class StaticGraphs : public FolderTest {
 protected:
  // Pronunciations cost nothing here, so that N's weights are G's alone.
  void MakeProblem(const WordAcceptor& acceptor, Random* random) {
    model_ = RandomHmms(random);
    lexicon_ = RandomLexicon(acceptor.words, model_, random);
    lexicon_.cost_of = std::vector<float>(lexicon_.end_label());
    acceptor_ = acceptor.acceptor;
  }

  StaticGraphFile Build(bool exact_backoff, Pushing pushing) const {
    BuildStaticGraph(
        model_, lexicon_, acceptor_,
        {{}, exact_backoff, pushing, false, Path("stages"), "random", {}},
        Path("N.fst"));
    return StaticGraphFile::Open(Path("N.fst"));
  }

  Topology model_;
  Lexicon lexicon_;
  Acceptor acceptor_;
};

TEST_F(StaticGraphs, EqualTheUnoptimizedCascadeUnderEveryPushing) {
  for (int seed = 0; seed < 12; ++seed) {
    Random random(seed);
    MakeProblem(
        seed % 4 == 3
            ? ParseGrammarFile("public <a> = (/2/ a b | /1/ a [c])+ d | b;",
                               "grammar")
            : RandomArpa(4, 1 + seed % 4, &random).ToAcceptor(),
        &random);
    EXPECT_TRUE(AreEquivalent(
        ExpandInFull(Build(true, static_cast<Pushing>(seed % 3)), false),
        ComposeCascade(model_, lexicon_, InsertionCosts(), acceptor_, false),
        seed))
        << seed;
  }
}

TEST_F(StaticGraphs, ChargeEachWordStringItsArpaCostUnlessBackoffIsEpsilon) {
  int num_undercut = 0;
  for (int seed = 0; seed < 4; ++seed) {
    Random random(seed);
    const RandomArpa arpa(3, 2 + seed % 3, &random);
    const WordAcceptor acceptor = arpa.ToAcceptor();
    MakeProblem(acceptor, &random);
    const fst::StdVectorFst exact =
        ExpandInFull(Build(true, Pushing::kLog), true);
    const fst::StdVectorFst approximate =
        ExpandInFull(Build(false, Pushing::kLog), true);
    for (const Words& sentence : AllSentences(arpa.words(), 2)) {
      const std::vector<Label> labels = ToLabels(acceptor.words, sentence);
      ASSERT_NEAR(CostOfOutput(exact, labels), arpa.SentenceCost(sentence),
                  5e-3);
      const float cost = CostOfOutput(approximate, labels);
      ASSERT_NEAR(
          cost,
          CostThroughOpenFst(acceptor_, BackoffEncoding::kEpsilon, labels),
          5e-3);
      num_undercut += cost < arpa.SentenceCost(sentence) - 0.02 ? 1 : 0;
    }
  }
  EXPECT_GT(num_undercut, 5);
}

TEST_F(StaticGraphs, AreDeterministicAndMinimalBeforeAuxiliarySymbolsGo) {
  const auto states_of = [&](const std::string& command) {
    return std::stoi(
        Output(command + " | fstinfo | awk '/^# of states/ {print $NF}'"));
  };
  for (int seed = 0; seed < 6; ++seed) {
    Random random(seed);
    MakeProblem(RandomArpa(5, 1 + seed % 3, &random).ToAcceptor(), &random);
    Build(seed % 2 == 0, Pushing::kLog);
    for (const char* command :
         {"cat stages/min_HCPG.fst", "fstinvert stages/C.fst"})
      EXPECT_THAT(Output(std::string(command) + " | fstinfo"),
                  testing::ContainsRegex("input deterministic +y"))
          << seed << command;
    // OpenFst's own pushing may add a start state.
    const int fewest = states_of(
        "fstencode --encode_labels stages/det_HCPG.fst codex | fstminimize "
        "--delta=0.00005");
    EXPECT_NEAR(states_of("cat stages/min_HCPG.fst"), fewest, 1) << seed;
    EXPECT_GT(states_of("cat stages/det_HCPG.fst"), fewest + 1) << seed;
  }
}

TEST_F(StaticGraphs, StayExactWhereTreesAreCutInHalves) {
  int num_halved = 0;
  for (int seed = 0; seed < 3; ++seed) {
    Random random(seed);
    const RandomArpa arpa(40, 2 + seed, &random);
    const WordAcceptor acceptor = arpa.ToAcceptor();
    MakeProblem(acceptor, &random);
    Build(true, Pushing::kLog);
    const std::unique_ptr<fst::StdVectorFst> words(
        fst::StdVectorFst::Read(Path("stages/min_PG.fst")));
    const int half = PhoneAlphabet(model_, lexicon_).Half(0);
    for (int state = 0; state < words->NumStates(); ++state) {
      for (const fst::StdArc& arc : ArcsOf(*words, state))
        num_halved += arc.ilabel == half ? 1 : 0;
    }
    for (int i = 0; i < 60; ++i) {
      const Words sentence = arpa.LikelySentence(&random);
      ASSERT_NEAR(CostOfOutput(*words, ToLabels(acceptor.words, sentence)),
                  arpa.SentenceCost(sentence), 5e-3);
    }
  }
  EXPECT_GT(num_halved, 10);
}

}  // namespace
}  // namespace lexivox
