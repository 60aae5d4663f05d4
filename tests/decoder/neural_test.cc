#include <cmath>

#include "tests/support/neural_models.h"
#include "tests/support/recognition.h"
#include "tests/support/test_files.h"
#include "training/augmentation/sound_bank.h"

namespace lexivox {
namespace {

RecognizerOptions NeuralOptions(bool is_live) {
  RecognizerOptions options;
  options.live = is_live;
  options.confidence = true;
  return options;
}

// With a faint hiss for 1.2 seconds after each.
Spoken WithPauses(std::vector<Spoken> sentences) {
  Dice dice(0);
  for (Spoken& sentence : sentences) {
    for (int i = 0; i < 19200; ++i)
      sentence.samples.push_back(dice.Between(-1e-3F, 1e-3F));
  }
  return Joined(sentences);
}

std::string WordsAndTimes(const std::vector<Result>& results) {
  std::string text;
  for (const Word& word : AllWords(results))
    text += fmt::format("{} {} {} {}\n", word.text, word.start_seconds,
                        word.end_seconds, word.confidence.value());
  return text;
}

TEST(Neural, HearsSentencesAcrossWindowsWhateverTheChunks) {
  const Spoken speech = WithPauses(LibrivoxSentences());
  for (const bool is_live : {false, true}) {
    Recognizer recognizer(TinyModel(), NeuralOptions(is_live));
    const std::vector<Result> results = Recognize(&recognizer, speech.samples);
    EXPECT_EQ(results.size(), 5);
    EXPECT_LE(CountWordErrors(speech.text, TextOf(results)), 5)
        << TextOf(results);
    EXPECT_EQ(WordsAndTimes(Recognize(&recognizer, speech.samples, 70001)),
              WordsAndTimes(results));
  }
}

TEST(Neural, PutsWordsWhereTheGmmDoesAtAnyLevel) {
  std::vector<float> samples = ReadSamples(Sentence(880));
  const std::vector<Word> wanted = AllWords(Recognize(samples));
  for (float& sample : samples) sample /= 100;
  Recognizer recognizer(TinyModel());
  const std::vector<Word> words = AllWords(Recognize(&recognizer, samples));
  ASSERT_EQ(words.size(), 8);
  for (const size_t i : {0, 1, 2}) {
    EXPECT_EQ(words[i].text, wanted[i].text);
    EXPECT_NEAR(words[i].start_seconds, wanted[i].start_seconds, 0.05);
  }
  EXPECT_NEAR(words.back().end_seconds, wanted.back().end_seconds, 0.08);
}

TEST(Neural, LiveShowsWordsAtOnceAndEndsSoonAfterThePause) {
  const std::vector<Spoken> sentences = LibrivoxSentences();
  const Spoken speech = WithPauses({sentences[1], sentences[4]});
  Recognizer recognizer(TinyModel(), NeuralOptions(/*is_live=*/true));
  std::vector<std::string> finals;
  double first_shown_seconds = HUGE_VAL;
  for (size_t end = 320; end <= speech.samples.size(); end += 320) {
    const double now = static_cast<double>(end) / 16000;
    for (const Result& result :
         recognizer.Accept(&speech.samples[end - 320], 320, 16000)) {
      finals.push_back(result.text);
      EXPECT_NEAR(now, result.end_seconds + 0.6, 0.11);
      EXPECT_LT(first_shown_seconds, result.words[0].end_seconds + 0.5);
      EXPECT_EQ(recognizer.Partial().text, "");
      first_shown_seconds = HUGE_VAL;
    }
    if (!recognizer.Partial().words.empty())
      first_shown_seconds = std::min(first_shown_seconds, now);
  }
  EXPECT_THAT(finals, ElementsAre(sentences[1].text, sentences[4].text));
}

TEST(Neural, TakesPhrasesAndKeywordsAndRejectsOtherSpeech) {
  const std::vector<float> order = ReadSamples(TestData("goforward.raw"));
  const std::vector<float> other = ReadSamples(Sentence(930));
  const Model phrases =
      TinyModel().WithPhrases({"go forward ten meters", "go back two meters"});
  for (const bool is_live : {false, true}) {
    Recognizer recognizer(phrases, NeuralOptions(is_live));
    EXPECT_EQ(TextOf(Recognize(&recognizer, order)), "go forward ten meters");
    EXPECT_EQ(TextOf(Recognize(&recognizer, other)), "");
    recognizer.SetModel(TinyModel().WithKeywords({"amiable", "computer"}));
    EXPECT_EQ(TextOf(Recognize(&recognizer, other)), "amiable");
    EXPECT_EQ(TextOf(Recognize(&recognizer, order)), "");
  }
}

TEST(Neural, LiveGivesAKeywordWhileTheSpeechGoesOn) {
  const std::vector<float> samples = ReadSamples(Sentence(870));
  Recognizer recognizer(TinyModel().WithKeywords({"consider"}),
                        NeuralOptions(/*is_live=*/true));
  std::vector<Result> results;
  size_t end = 0;
  for (; results.empty() && end + 320 <= samples.size(); end += 320)
    results = recognizer.Accept(&samples[end], 320, 16000);
  ASSERT_EQ(TextOf(results), "consider");
  EXPECT_LT(static_cast<double>(end) / 16000, results[0].end_seconds + 0.7);
}

TEST(Neural, HearsNoWordsInSilenceNoiseOrMusic) {
  Recognizer recognizer(TinyModel());
  EXPECT_EQ(Recognize(&recognizer, {}).size(), 0);
  EXPECT_EQ(Recognize(&recognizer, {0.5F, NAN, -0.5F}).size(), 0);
  EXPECT_EQ(Recognize(&recognizer, std::vector<float>(32000)).size(), 0);
  const SoundBank sounds(16000, {Samples(1)}, 1, Workers());
  Dice dice(0);
  for (const SoundKind kind : {SoundKind::kHiss, SoundKind::kClatter,
                               SoundKind::kTones, SoundKind::kMusic}) {
    Samples sound = sounds.Draw(kind, 0, 48000, &dice);
    for (float& sample : sound) sample /= 10;
    EXPECT_EQ(TextOf(Recognize(&recognizer, sound)), "");
  }
}

TEST(Neural, TakesHotwordsAndWritesReadablyInFilesAndLive) {
  for (const bool is_live : {false, true}) {
    RecognizerOptions options = NeuralOptions(is_live);
    options.hotwords = {"Tenmetres"};
    options.readable = true;
    Recognizer recognizer(TinyModel(), options);
    EXPECT_THAT(
        TextOf(Recognize(&recognizer, ReadSamples(TestData("goforward.raw")))),
        testing::MatchesRegex("Go forward,? Tenmetres\\."));
  }
}

}  // namespace
}  // namespace lexivox
