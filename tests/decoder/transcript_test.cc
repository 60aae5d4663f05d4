#include "decoder/alignment/transcript.h"

#include "tests/support/test_files.h"

namespace lexivox {
namespace {

// Of reading these tokens of a text, where -1 is other speech.
double CostOfReading(const std::vector<int>& tokens, float misreading_weight) {
  TextReader reader("go far left.\nstop here.\nturn round.", "text");
  const Transcript transcript(&reader, misreading_weight);
  std::vector<Label> words;
  words.reserve(tokens.size());
  for (const int token : tokens)
    words.push_back(token < 0 ? Transcript::kOtherSpeech
                              : transcript.tokens()[token].word);
  return transcript.WindowAt(0).grammar.SentenceCost(words);
}

TEST(Transcripts, WeighMisreadingsOnlyWithinASentence) {
  for (const std::vector<int>& within :
       {std::vector{0, 2, 3, 4, 5, 6}, {0, -1, 1, 2, 3, 4, 5, 6}}) {
    EXPECT_GT(CostOfReading(within, 1), 1);
    EXPECT_NEAR(CostOfReading(within, 2), 2 * CostOfReading(within, 1), 0.01);
  }
  for (const std::vector<int>& between :
       {std::vector{0, 1, 2, 5, 6}, {0, 1, 2, -1, 3, 4, 5, 6}}) {
    EXPECT_GT(CostOfReading(between, 1), 1);
    EXPECT_EQ(CostOfReading(between, 2), CostOfReading(between, 1));
  }
}

}  // namespace
}  // namespace lexivox
