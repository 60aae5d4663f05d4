#include <fst/compose.h>
#include <fst/rmepsilon.h>

#include "decoder/tagging/lattice_tagging.h"
#include "graph/fst/acceptor_fst.h"
#include "graph/fst/apply_acceptor.h"
#include "graph/fst/bounded_determinize.h"
#include "graph/fst/categorial_weight.h"
#include "tests/support/random_lattices.h"
#include "tests/support/test_files.h"

namespace lexivox {
namespace {

// By words, then tags.
using Taggings = std::map<std::string, std::multimap<std::string, float>>;

void ListTaggings(const LabelledFst& lattice, int state,
                  const std::string& words, const std::string& tags, float cost,
                  Taggings* taggings) {
  if (lattice.machine.Final(state) != fst::TropicalWeight::Zero())
    (*taggings)[words].emplace(tags,
                               cost + lattice.machine.Final(state).Value());
  const auto extend = [](const std::string& text, std::string_view more) {
    return text + (text.empty() ? "" : " ") + std::string(more);
  };
  for (const fst::StdArc& arc : ArcsOf(lattice.machine, state)) {
    ListTaggings(lattice, arc.nextstate,
                 extend(words, lattice.inputs[arc.ilabel]),
                 extend(tags, lattice.outputs[arc.olabel]),
                 cost + arc.weight.Value(), taggings);
  }
}

Taggings TaggingsOf(const LabelledFst& lattice) {
  Taggings taggings;
  ListTaggings(lattice, lattice.machine.Start(), "", "", 0, &taggings);
  return taggings;
}

class Tagging : public FolderTest {
 protected:
  // Takes arcs as "from to word tag cost", and gives a line for each path.
  std::string Determinized(const std::string& text,
                           const std::string& method) const {
    Put("text", text);
    Output(
        "(echo '<eps> 0'; awk 'NF > 2 {print $3; print $4}' text | sort -u | "
        "awk '{print $1, NR}') >symbols\n"
        "fstcompile --isymbols=symbols --osymbols=symbols --keep_isymbols "
        "--keep_osymbols text in.fst\n"
        "lexivox lattice tag in.fst -o out.fst --determinize-only --method " +
        method);
    std::string lines;
    for (const auto& [words, paths] :
         TaggingsOf(ParseFst(Get("out.fst"), "out.fst"))) {
      for (const auto& [tags, cost] : paths)
        lines += fmt::format("{}: {} {:.3f}\n", words, tags, cost);
    }
    return lines;
  }

  static Tagger SmallTagger(int order) {
    return Tagger(CountTags(
        {{{"time", "NN"}, {"flies", "VBZ"}},
         {{"time", "VB"}, {"flies", "NNS"}, {"like", "IN"}, {"time", "NN"}},
         {{"flies", "NNS"}, {"like", "VBP"}, {"time", "NN"}}},
        order, false));
  }
};

TEST_F(Tagging, GivesThePapersFigures4And5) {
  for (const char* method : {"push-split", "mapper"}) {
    EXPECT_EQ(Determinized("0 1 fine VB 2\n0 2 fine JJ 1\n1 3 me PRP 3\n1 3 "
                           "mead NN 7\n2 3 me PRP 5\n2 3 mead NN 6\n3\n",
                           method),
              "fine me: VB PRP 5.000\nfine mead: JJ NN 7.000\n");
    EXPECT_EQ(Determinized("0 1 time NN 0.25\n1 2 flies VBZ 1\n2 3 like RB "
                           "0.9\n3 4 an DT 0.8\n4 5 arrow NN 0.2\n"
                           "0 6 time NN 0.25\n6 7 flies NNS 0.9\n7 8 like VB "
                           "0.7\n8 5 meat NN 0.5\n"
                           "0 9 time VB 0.5\n9 10 flies NNS 0.7\n10 11 like VB "
                           "0.3\n11 5 wasps NNS 1.2\n"
                           "0 12 time NN 0.25\n12 13 flies NNS 1\n13 14 like "
                           "RB 2.5\n14 15 an DT 0.8\n15 5 arrow NN 0.2\n5\n",
                           method),
              "time flies like an arrow: NN VBZ RB DT NN 3.150\ntime flies "
              "like meat: NN NNS VB NN 2.350\ntime flies like wasps: VB NNS VB "
              "NNS 2.700\n");
  }
}

LabelledFst RandomTaggedLattice(int length, Random* random) {
  LabelledFst lattice{{},
                      StringTable({"<eps>", "a", "b"}),
                      StringTable({"<eps>", "X", "Y", "Z"})};
  lattice.machine.AddStates(length + 1);
  lattice.machine.SetStart(0);
  for (int state = 0; state <= length; ++state) {
    if (state == length || random->Chance(0.2F))
      lattice.machine.SetFinal(state,
                               static_cast<float>(random->Integer(0, 2)));
    for (int i = state == length ? 0 : 3; i > 0; --i) {
      lattice.machine.AddArc(
          state, {random->Integer(1, 2), random->Integer(0, 3),
                  static_cast<float>(random->Integer(0, 2)),
                  random->Integer(state + 1, std::min(state + 3, length))});
    }
  }
  return lattice;
}

TEST_F(Tagging, KeepsExactlyOneBestTaggingOfEachSentenceEitherWayEvenWithTies) {
  for (int seed = 0; seed < 150; ++seed) {
    Random random(seed);
    const LabelledFst lattice = RandomTaggedLattice(8, &random);
    const Taggings kept =
        TaggingsOf(DeterminizeTags(lattice, {TagRecovery::kPushSplit}));
    EXPECT_EQ(TaggingsOf(DeterminizeTags(lattice, {TagRecovery::kMapper})),
              kept);
    const Taggings all = TaggingsOf(lattice);
    ASSERT_EQ(kept.size(), all.size());
    for (const auto& [words, paths] : all) {
      ASSERT_EQ(kept.at(words).size(), 1);
      EXPECT_THAT(paths, testing::Contains(*kept.at(words).begin()));
      EXPECT_THAT(
          paths, testing::Each(testing::Pair(
                     testing::_, testing::Ge(kept.at(words).begin()->second))));
    }
  }
}

TEST_F(Tagging, PrunesAndWarnsPastTheSizeBudget) {
  Random random(1);
  LabelledFst lattice = RandomTaggedLattice(60, &random);
  lattice.machine =
      ConvertArcs<fst::StdArc>(lattice.machine, [&](fst::StdArc arc) {
        arc.weight = arc.nextstate == fst::kNoStateId ? 0 : random.Real(0, 3);
        return arc;
      });
  std::string warning;
  const LabelledFst result = DeterminizeTags(
      lattice, {TagRecovery::kPushSplit, 500, true,
                [&](const std::string& message) { warning = message; }});
  EXPECT_THAT(warning, HasSubstr("pruned"));
  EXPECT_GT(result.machine.NumStates(), 0);
}

TEST_F(Tagging, FindsTheHmmsBestTagsForEverySentenceOfALattice) {
  for (int seed = 0; seed < 12; ++seed) {
    Random random(seed);
    const Tagger tagger = SmallTagger(1 + seed % 3);
    Lattice lattice = RandomLattice({"time", "flies", "like"}, &random);
    const Taggings tagged = TaggingsOf(TagLattice(lattice, tagger, {}));
    for (const auto& [words, path] : BestPathOfEachSentence(lattice)) {
      if (words.size() > 3) continue;
      std::vector<std::pair<std::vector<Label>, double>> choices(1);
      std::string text;
      for (const std::string& word : words) {
        text += (text.empty() ? "" : " ") + word;
        for (const auto& [states, cost] : std::exchange(choices, {})) {
          for (const Tagger::Reading& reading : tagger.Readings(word))
            choices.emplace_back(states, cost + reading.cost)
                .first.push_back(reading.state);
        }
      }
      double best = kInfiniteCost;
      for (const auto& [states, cost] : choices)
        best = std::min(best, cost + tagger.transitions().SentenceCost(states));
      ASSERT_EQ(tagged.at(text).size(), 1);
      EXPECT_NEAR(tagged.at(text).begin()->second,
                  best + path.cost / lattice.lm_weight, 5e-3);
    }
  }
}

// The paper's section 4. The word a is A or B. The tags A A are the cheaper,
// and need a backoff, which B A does not.
TEST_F(Tagging, NeedsTwoPassesBecauseOneInTTCShunsBackoffs) {
  constexpr int kTagA = 1;
  constexpr int kTagB = 2;
  Acceptor::Builder builder;
  builder.AddState();
  builder.AddArc(kTagA, 1, 0);
  builder.SetFinal(0);
  builder.AddState();  // After B.
  builder.SetBackoff(0, 1);
  builder.AddArc(kTagA, 5, 0);
  builder.AddState();  // The start.
  builder.SetBackoff(0, 1);
  builder.AddArc(kTagB, 5, 1);
  const Acceptor tag_model = builder.Build(2);
  fst::StdVectorFst pairs;  // As there is one word, a tag also names the pair.
  pairs.AddStates(3);
  pairs.SetStart(0);
  pairs.SetFinal(2, 0);
  for (const int tag : {kTagA, kTagB}) pairs.AddArc(0, {tag, tag, 0, 1});
  pairs.AddArc(1, {kTagA, kTagA, 0, 2});

  const auto with_word = [](const fst::StdArc& arc) {
    return fst::StdArc(1, arc.olabel, arc.weight, arc.nextstate);
  };
  const LabelledFst exact{
      ConvertArcs<fst::StdArc>(
          *ApplyAcceptor(pairs, tag_model, BackoffEncoding::kLexicographic,
                         1000),
          with_word),
      StringTable({"<eps>", "a"}), StringTable({"<eps>", "A", "B"})};
  EXPECT_THAT(TaggingsOf(DeterminizeTags(exact, {}))["a a"],
              ElementsAre(testing::Pair("A A", 3)));

  using TripleWeight = fst::LexicographicWeight<PairWeight, CategorialWeight>;
  using TripleArc = fst::ArcTpl<TripleWeight>;
  fst::VectorFst<PairArc> scored{fst::ComposeFst<PairArc>(
      ConvertArcs<fst::StdArc>(pairs,
                               [](const fst::StdArc& arc) {
                                 return PairArc(arc.ilabel, arc.olabel,
                                                PairWeight::One(),
                                                arc.nextstate);
                               }),
      AcceptorFst<PairArc>(tag_model))};
  fst::RmEpsilon(&scored);
  const auto one_pass = *DeterminizeWithin(
      ConvertArcs<PairArc>(
          scored,
          [](const PairArc& arc) {
            return TripleArc(
                1, 1,
                TripleWeight(arc.weight, arc.olabel == 0
                                             ? CategorialWeight()
                                             : CategorialWeight({arc.olabel})),
                arc.nextstate);
          }),
      1000);
  const TripleWeight total =
      fst::Times(ArcsOf(one_pass, 0)[0].weight, ArcsOf(one_pass, 1)[0].weight);
  EXPECT_THAT(total.Value2().Value(), ElementsAre(kTagB, kTagA));
  EXPECT_EQ(total.Value1().Value2().Value(), 10);
}

TEST_F(Tagging, NeedsNoTrainingAndHandlesContractionsCaseAndNewWords) {
  EXPECT_THAT(TagSentence({"I", "don’t", "see", "THE", "dog's", "frobnications",
                           "glorpingly"},
                          Tagger::Load(""), {}),
              ElementsAre("PRP", "VBP+RB", "VB", "DT", "NN+POS", "NNS", "RB"));
}

TEST_F(Tagging, ReachesNinetyOnePercentOnTheEnglishWebTreebank) {
  SKIP_WITHOUT_SHARED_DATA();
  for (const char* column : {"xpos", "upos"}) {
    const std::string report =
        Output(fmt::format("lexivox tagger train $SHARED/pos-ewt/*train.conllu "
                           "--column {} -o tagger; lexivox tagger eval "
                           "--tagger tagger $SHARED/pos-ewt/*test.conllu",
                           column));
    EXPECT_GE(std::stod(report.substr(report.find(' '))), 91) << report;
  }
}

}  // namespace
}  // namespace lexivox
