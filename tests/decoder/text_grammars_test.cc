#include "decoder/alignment/text_grammars.h"

#include "tests/support/test_files.h"

namespace lexivox {
namespace {

// Of reading these tokens of a text, where -1 is other speech.
double CostOfReading(const std::vector<int>& tokens, float misreading_weight) {
  const PhoneFinder phones(StringTable({"A"}));
  TextReader entries(
      "go A\nfar A\nleft A\nstop A\nhere A\nann A\nturn A\nround A", "dict");
  const Transcript transcript(
      ReadScript("go far left.\nstop here.\nANN: turn round.", "text"),
      Pronouncer({Dictionary(&entries, phones, IgnoreWarning)}, phones));
  std::vector<Label> words;
  words.reserve(tokens.size());
  for (const int token : tokens)
    words.push_back(token < 0 ? Transcript::kOtherSpeech
                              : transcript.UsualWay(token)[0]);
  return ReadingGrammar(transcript, {0, transcript.num_tokens()}, 100,
                        misreading_weight)
      .acceptor()
      .SentenceCost(words);
}

TEST(ReadingGrammars, WeighMisreadingsOnlyWithinASentence) {
  for (const std::vector<int>& within :
       {std::vector{0, 2, 3, 4, 6, 7}, {0, -1, 1, 2, 3, 4, 6, 7}}) {
    const double extra = CostOfReading(within, 1) - CostOfReading(within, 0);
    EXPECT_GT(extra, 1);
    EXPECT_NEAR(CostOfReading(within, 2), CostOfReading(within, 1) + extra,
                0.01);
  }
  for (const std::vector<int>& between :
       {std::vector{0, 1, 2, 6, 7}, {0, 1, 2, -1, 3, 4, 6, 7}}) {
    EXPECT_GT(CostOfReading(between, 1), 1);
    EXPECT_EQ(CostOfReading(between, 2), CostOfReading(between, 1));
  }
}

TEST(ReadingGrammars, PassOverAnAsideForNothingAndReadItAtAPrice) {
  EXPECT_NEAR(CostOfReading({0, 1, 2, 3, 4, 6, 7}, 1), 0, 0.01);
  const double price = CostOfReading({0, 1, 2, 3, 4, 5, 6, 7}, 1);
  EXPECT_GT(price, 1);
  EXPECT_LT(price, CostOfReading({0, 1, 2, 3, 4, -1, 6, 7}, 1));
}

}  // namespace
}  // namespace lexivox
