#include <fmt/format.h>

#include "tests/support/test_files.h"
#include "training/corpus/holding_back.h"
#include "training/speech/letter_dictionary.h"

namespace lexivox {
namespace {

TEST(TrainingTexts, KeepTagsAndLabelsApartFromWords) {
  const auto words_of = [](const std::string& text) {
    std::string words;
    for (const WrittenWord& word : WordsOfTranscript(text))
      words += word.word + " ";
    return words;
  };
  for (const char* text :
       {"{LG} go on", "go{LG} {NS}on", "go (coughs) on", "Speaker 1: go on",
        "interviewer: go on", "Go [door slams twice and loudly] on",
        "<s> go <unk> ++um++ on </s>", "Dr. Day: ((go on))",
        "A: Go.\nB (laughing): On *sighs*"})
    EXPECT_EQ(words_of(text), "go on ") << text;
  EXPECT_EQ(words_of("He said: go (and so he went)"),
            "he said go and so he went ");
  EXPECT_EQ(words_of("OK. Go on"), "ok go on ");
}

class LetterDictionaries : public FolderTest {
 protected:
  std::string Make(const std::string& text, const std::string& digraphs = "") {
    Job job;
    job.report = [&](const std::string& line) { report_ += line + "\n"; };
    const std::string all = LetterDictionary(
        {{{}, text}}, digraphs.empty() ? "" : Put("table", digraphs), job);
    return all.substr(all.find('\n') + 1);
  }

  std::string report_;
};

TEST_F(LetterDictionaries, DropNothingWithinAWordInSilence) {
  EXPECT_EQ(Make("Ng’a kʼa hapa' ma1 ma˥˩ ta:a ta: a=b ni-ko 12, ŋ̩ʰ!"),
            "a=b a = b\nhapa' h a p a '\nk'a k ' a\nma1 m a 1\nma˥˩ m a ˥ "
            "˩\nng'a n g ' a\n"
            "ni-ko n i k o\nta: t a :\nta:a t a : a\nŋ̩ʰ ŋ ̩ ʰ\n");
  EXPECT_THAT(report_, HasSubstr("lists them: ! - (also within ni-ko)\n"));
}

TEST_F(LetterDictionaries, TellQuotationMarksFromLetters) {
  EXPECT_EQ(Make("'go' on? ‘on go’"), "go g o\non o n\n");
}

TEST_F(LetterDictionaries, TakeDigraphsAndSignsFromATable) {
  EXPECT_EQ(Make("Ng'ombe ngoma chai ha:", "ch, NG' # two\r\nng :"),
            "chai ch a i\nha: h a :\nng'ombe ng' o m b e\nngoma ng o m a\n");
}

TEST_F(LetterDictionaries, LowerTurkishCapitals) {
  EXPECT_EQ(Make("Işık İyi"), "iyi i y i\nışık ı ş ı k\n");
}

CheckedCorpus CorpusOfSpeakers(const std::vector<int>& sizes) {
  CheckedCorpus corpus;
  for (size_t speaker = 0; speaker < sizes.size(); ++speaker) {
    for (int i = 0; i < sizes[speaker]; ++i)
      corpus.clips.emplace_back().entry.speaker = std::to_string(speaker);
  }
  HoldBackSpeakers({}, &corpus);
  return corpus;
}

TEST(HoldingBack, TakesWholeSmallSpeakersWhereThereAreEnough) {
  const CheckedCorpus many =
      CorpusOfSpeakers({90, 80, 3, 3, 4, 4, 5, 5, 6, 40, 2, 2});
  EXPECT_GE(many.num_speakers_held_back, 3);
  EXPECT_THAT(many.held_back.size(), AllOf(testing::Ge(10), testing::Le(18)));
  for (const Clip& held : many.held_back) {
    for (const Clip& clip : many.clips)
      ASSERT_NE(held.entry.speaker, clip.entry.speaker);
  }
  EXPECT_EQ(CorpusOfSpeakers({20, 20, 20, 20, 20, 20}).held_back.size(), 20);
  const CheckedCorpus few = CorpusOfSpeakers({50, 50, 100});
  EXPECT_EQ(few.num_speakers_held_back, 0);
  EXPECT_EQ(few.held_back.size(), 10);
}

}  // namespace
}  // namespace lexivox
