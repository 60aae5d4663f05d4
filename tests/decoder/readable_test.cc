#include "base/text_reader.h"
#include "decoder/model/installed_files.h"
#include "decoder/writing/text_writer.h"
#include "tests/support/recognition.h"
#include "tests/support/test_files.h"

namespace lexivox {
namespace {

// A word each second. "|" is a second's pause.
Passage TimedPassage(const std::string& text) {
  Passage passage;
  double now = 0;
  for (const std::string_view field : SplitFields(text)) {
    ++now;
    if (field == "|") continue;
    passage.words.push_back(
        {std::string(field), now - 1, now, 1 / now, "", {}});
    passage.is_spelled.push_back(false);
  }
  return passage;
}

std::string Line(const std::vector<Word>& words) {
  std::string line;
  for (const Word& word : words) line += (line.empty() ? "" : " ") + word.text;
  return line;
}

TextWriter EnglishWriter() {
  return {Punctuator::Load(ShippedPunctuator()), /*has_times=*/true};
}

TEST(ReadableText, HasSentencesNamesAndTitles) {
  EXPECT_EQ(
      Punctuate("well i think mister smith lives in new york do you know him"),
      "Well, I think Mr. Smith lives in New York. Do you know him?");
  EXPECT_EQ(Punctuate("the f b i and nasa bought an iphone on monday"),
            "The FBI and NASA bought an iPhone on Monday.");
  EXPECT_EQ(Punctuate("MY FAVOURITE TRAIN LEAVES AT NINE P M"),
            "My favorite train leaves at 9 p.m.");
  EXPECT_EQ(Punctuate(" "), "");
}

TEST(ReadableText, KeepsWhatIsWrittenAlready) {
  const std::string text = "Yes, we run gRPC <unk> in Zürich!";
  EXPECT_EQ(Punctuate(text), text);
}

TEST(ReadableText, PutsNoMarkBeforeASignThatStandsAlone) {
  for (const std::string sign : {"℃", "%", "—", ",", "?", "😀"}) {
    EXPECT_THAT(Punctuate("is it thirty " + sign + " i think so"),
                HasSubstr("30 " + sign));
    EXPECT_THAT(Punctuate("do you know him " + sign + " yes i do"),
                HasSubstr("him " + sign));
  }
}

TEST(ReadableText, WritesNoPartOfANumber) {
  for (const std::string said : {"twenty twenty four.", "Twenty five dollars",
                                 "three hundred sixty-five", "twenty one's"})
    EXPECT_THAT(Punctuate("it was " + said),
                testing::Not(testing::ContainsRegex("[0-9]")));
}

TEST(ReadableText, TellsArticlesFromLettersAndNounsFromTitles) {
  EXPECT_EQ(Punctuate("she has a p h d"), "She has a PhD.");
  EXPECT_EQ(Punctuate("this is the c e o's office"),
            "This is the CEO's office.");
  EXPECT_THAT(Punctuate("i work for i b m on a i"), HasSubstr("IBM on AI"));
  EXPECT_THAT(Punctuate("i saw my doctor tuesday and doctor jones today"),
              AllOf(testing::Not(HasSubstr("my Dr.")), HasSubstr("Dr. Jones")));
}

TEST(ReadableText, KeepsTheTimesAndLeastConfidenceOfWhatWasSaid) {
  const std::vector<Word> words = EnglishWriter().WriteLast(
      TimedPassage("it cost two point five million dollars"));
  ASSERT_EQ(Line(words), "It cost $2.5 million.");
  EXPECT_EQ(words[2].start_seconds, 2);
  EXPECT_EQ(words[2].end_seconds, 5);
  EXPECT_EQ(words[2].confidence, 1.0 / 5);
  EXPECT_EQ(words[3].start_seconds, 5);
  EXPECT_EQ(words[3].end_seconds, 7);
}

TEST(ReadableText, EndsASentenceWhereThePauseIs) {
  const auto written = [](const std::string& said) {
    return Line(EnglishWriter().WriteLast(TimedPassage(said)));
  };
  EXPECT_THAT(written("that is all for us today | we are leaving"),
              HasSubstr("us today. We"));
  EXPECT_THAT(written("that is all for us | today we are leaving"),
              HasSubstr("us. Today"));
}

TEST(ReadableText, GoesOnWithASentenceInTheNextUtterance) {
  TextWriter writer = EnglishWriter();
  const Passage next = TimedPassage("| | | | | station");
  EXPECT_EQ(Line(writer.Write(TimedPassage("we went to the"), next.words)),
            "We went to the");
  EXPECT_EQ(Line(writer.WriteLast(next)), "station.");
  EXPECT_EQ(Line(writer.WriteLast(TimedPassage("thank you"))), "Thank you.");
}

TEST(ReadableText, LeavesAHotwordAsItIs) {
  Passage passage = TimedPassage("kubectl has forty colour! options");
  passage.is_spelled = {true, false, true, true, false};
  EXPECT_EQ(Line(EnglishWriter().WriteLast(passage)),
            "kubectl has forty colour! options.");
}

TEST(ReadableText, HasOnlySentencesInAnotherLanguage) {
  TextWriter writer(std::nullopt, /*has_times=*/true);
  EXPECT_EQ(Line(writer.WriteLast(TimedPassage("été twenty i | ça va"))),
            "Été twenty i. Ça va.");
  EXPECT_EQ(Line(writer.WriteLast(TimedPassage("你好 | 再见"))), "你好 再见");
}

TEST(ReadableText, OfALongLineShowsNoSeams) {
  constexpr size_t kWordsInTurn = 7;
  std::string said;
  for (int i = 0; i < 200; ++i) said += "thank you i like this old place ";
  const std::string written = Punctuate(said);
  const std::vector<std::string_view> words = SplitFields(written);
  ASSERT_EQ(words.size(), 200 * kWordsInTurn);
  EXPECT_EQ(words[3 * kWordsInTurn - 1], "place.");
  for (size_t i = 3 * kWordsInTurn; i < 197 * kWordsInTurn; ++i)
    ASSERT_EQ(words[i], words[i - kWordsInTurn]) << i;
}

TEST(ReadableResults, AreTheSameInAnyChunksAndKeepEveryUtterance) {
  const std::vector<Spoken> sentences = LibrivoxSentences();
  std::vector<float> samples = sentences[1].samples;
  samples.resize(samples.size() + 16000);
  samples.insert(samples.end(), sentences[4].samples.begin(),
                 sentences[4].samples.end());
  for (const bool is_live : {false, true}) {
    RecognizerOptions options;
    options.readable = true;
    options.live = is_live;
    Recognizer recognizer(StockModel(), options);
    const std::string text = TextOf(Recognize(&recognizer, samples));
    EXPECT_THAT(text, testing::MatchesRegex(
                          "He was not .* young man. He might .*self\\."));
    recognizer.Reset();
    EXPECT_EQ(TextOf(Recognize(&recognizer, samples, samples.size())), text);
  }
}

}  // namespace
}  // namespace lexivox
