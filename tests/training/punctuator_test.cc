#include "decoder/writing/punctuator.h"

#include "tests/support/test_files.h"
#include "training/punctuation/punctuator_trainer.h"

namespace lexivox {
namespace {

TEST(MarkedTexts, HoldTheSpokenWordsWithTheirMarksAndCapitals) {
  MarkedText text;
  text.AddProse("Is Mr. McKay 21? Yes -- he is.\nA heading\n");
  std::string shown;
  for (const MarkedText::Token& token : text.tokens())
    shown += fmt::format(
        "{}{}{}{}", token.has_capitals && !token.begins_sentence ? "^" : "",
        text.vocabulary()[token.word], token.is_cut_off ? "~" : "",
        " ,.?"[static_cast<size_t>(token.mark)]);
  EXPECT_EQ(shown, "is ^mister ^mckay twenty one?yes,he is.a heading~ ");
}

TEST(PunctuatorTraining, LearnsItsSpeechIntoAFile) {
  MarkedText text;
  for (int i = 0; i < 100; ++i) text.AddProse("Yes, we saw McKay. Did you?\n");
  const std::string bytes =
      ToPunctuatorBytes(TrainPunctuator(text, 12, {}, IgnoreWarning));
  const Punctuator punctuator(ParsePunctuatorBytes(bytes, "made"));
  std::vector<Punctuator::Heard> words;
  for (const char* word : {"yes", "we", "saw", "mckay", "did", "you", "yes"})
    words.push_back({word, std::nullopt});
  const std::vector<Punctuator::Verdict> verdicts = punctuator.Judge(words);
  EXPECT_EQ(verdicts[0].mark, Mark::kComma);
  EXPECT_EQ(verdicts[1].mark, Mark::kNone);
  EXPECT_EQ(verdicts[3].mark, Mark::kFullStop);
  EXPECT_EQ(verdicts[5].mark, Mark::kQuestion);
  EXPECT_TRUE(verdicts[3].has_capitals);
  EXPECT_FALSE(verdicts[2].has_capitals);
  EXPECT_EQ(punctuator.table().WithCapitals("mckay"), "McKay");
  EXPECT_THAT(
      ErrorOf([&] { ParsePunctuatorBytes(bytes.substr(0, 9000), "made"); }),
      HasSubstr("made"));
}

}  // namespace
}  // namespace lexivox
