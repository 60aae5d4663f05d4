#include <fst/vector-fst.h>

#include "base/text_reader.h"
#include "graph/fst/semirings.h"
#include "tests/support/test_files.h"

namespace lexivox {
namespace {

class LmCommand : public FolderTest {
 protected:
  double Score(const std::string& model, const std::string& sentence) const {
    return std::stod(Shell(fmt::format("echo '{}' | lexivox lm score --lm {}",
                                       sentence, model))
                         .out);
  }

  double SphinxScore(const std::string& model,
                     const std::string& sentence) const {
    return std::log10(1.0001) * std::stod(Output(fmt::format(
                                    "sphinx_lm_eval -lm {} -text '<s> {} </s>' "
                                    "2>log | sed -n 's/^lm score: //p'",
                                    model, sentence)));
  }
};

TEST_F(LmCommand, ScoresAsSphinxLmEvalDoes) {
  for (const char* sentence :
       {"go forward ten meters", "he was not an ill disposed young man",
        "zebra of the quickly aardvark", "go qqqzzz forward now"}) {
    EXPECT_NEAR(Score("$STOCK/en-us.lm.bin", sentence),
                SphinxScore("$STOCK/en-us.lm.bin", sentence), 2e-3)
        << sentence;
  }
  EXPECT_EQ(Score("$STOCK/en-us.lm.bin", "“Go forward!”"),
            Score("$STOCK/en-us.lm.bin", "go forward"));
  const ShellResult result =
      Shell("printf 'Go  forward\\r\\n' | lexivox lm score");
  EXPECT_THAT(result.out, testing::MatchesRegex("-[0-9.]+\tGo  forward\n"));
  EXPECT_THAT(result.err,
              AllOf(HasSubstr("perplexity"), HasSubstr("0 unknown")));
}

TEST_F(LmCommand, ConvertsTheStockModelToArpaThatSphinxReads) {
  EXPECT_EQ(Output("lexivox lm convert --lm $STOCK/en-us.lm.bin -o stock.arpa; "
                   "sed -n 3p stock.arpa"),
            "ngram 2=2051541\n");
  EXPECT_NEAR(
      SphinxScore("stock.arpa", "he was not an ill disposed young man"),
      Score("$STOCK/en-us.lm.bin", "he was not an ill disposed young man"),
      0.01);
}

TEST_F(LmCommand, TrainsModelsThatSphinxReadsWithCutOffsAndAVocabularyLimit) {
  const std::string train = "lexivox lm train $SOURCE/LICENSE ";
  Output(train + "-o all.arpa; " + train +
         "--smoothing witten-bell -o plain.arpa; " + train +
         "--min-counts 2,3 --max-words 100 -o small.lxlm; "
         "lexivox lm convert --lm small.lxlm -o small.arpa");
  const std::string sentence = "you may obtain a copy of the work";
  EXPECT_NEAR(Score("all.arpa", sentence), SphinxScore("all.arpa", sentence),
              0.01);
  EXPECT_NE(Score("all.arpa", sentence), Score("plain.arpa", sentence));
  EXPECT_THAT(Output("sed -n 2,4p small.arpa"),
              testing::MatchesRegex(
                  "ngram 1=102\nngram 2=[0-9]{3}\nngram 3=[0-9]{2}\n"));
  EXPECT_THAT(Refusal(train + "--min-counts 3,2", 2), HasSubstr("do not fall"));
}

TEST_F(LmCommand, WritesOpenFstFilesWithEachKindOfBackoff) {
  const std::string convert =
      "lexivox lm convert --lm $TEST_DATA/turtle.lm.bin ";
  EXPECT_THAT(
      Output(convert + "--backoff failure -o phi.fst; fstprint phi.fst"),
      AllOf(HasSubstr("<phi>\t<phi>"), HasSubstr("forward"),
            testing::Not(HasSubstr("<eps>"))));
  EXPECT_EQ(
      Output(convert + "--backoff epsilon --format fst | fstprint | sort"),
      Output("fstprint phi.fst | sed 's/<phi>/<eps>/g' | sort"));
  Output(convert + "-o exact.fst");
  const std::unique_ptr<fst::VectorFst<PairArc>> exact(
      fst::VectorFst<PairArc>::Read(Path("exact.fst")));
  ASSERT_NE(exact, nullptr);
  const PairArc backoff =
      fst::ArcIterator<fst::Fst<PairArc>>(*exact, exact->Start()).Value();
  EXPECT_EQ(backoff.ilabel, 0);
  EXPECT_EQ(backoff.weight.Value1().Value(), 2);
}

}  // namespace
}  // namespace lexivox
