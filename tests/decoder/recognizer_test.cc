#include <cmath>

#include "lexivox/lexivox.h"
#include "tests/support/random_models.h"
#include "tests/support/recognition.h"
#include "tests/support/test_files.h"

namespace lexivox {
namespace {

constexpr const char* kGoForward = "go forward ten meters";

Spoken GoForward(float gain = 1) {
  Spoken spoken{ReadSamples(TestData("goforward.raw")), kGoForward};
  for (float& sample : spoken.samples)
    sample = std::clamp(std::round(sample * gain * 32768) / 32768, -1.0F, 1.0F);
  return spoken;
}

Spoken Hiss(double seconds, float amplitude) {
  Random random(1);
  Spoken hiss{std::vector<float>(static_cast<size_t>(seconds * 16000)), ""};
  for (float& sample : hiss.samples)
    sample = random.Real(-amplitude, amplitude);
  return hiss;
}

RecognizerOptions Live() {
  RecognizerOptions options;
  options.live = true;
  return options;
}

// PocketSphinx makes 20 errors in these 71 words.
TEST(Recognizers, DecodeRealSpeechWithAtMostTenErrors) {
  size_t num_errors = 0;
  for (const Spoken& sentence : LibrivoxSentences())
    num_errors +=
        CountWordErrors(sentence.text, TextOf(Recognize(sentence.samples)));
  EXPECT_LE(num_errors, 10);
  EXPECT_EQ(TextOf(Recognize(GoForward().samples)), kGoForward);
}

TEST(Recognizers, GiveTheSameWordsAndTimesForAnyChunksAndAfterAReset) {
  const std::vector<float> samples =
      Joined({Joined(LibrivoxSentences()), Hiss(3, 0.001F), GoForward()})
          .samples;
  for (const RecognizerOptions& options : {RecognizerOptions(), Live()}) {
    Recognizer recognizer(StockModel(), options);
    const std::vector<Word> expected =
        AllWords(Recognize(&recognizer, samples, samples.size()));
    recognizer.Reset();
    const std::vector<Word> words =
        AllWords(Recognize(&recognizer, samples, 97));
    ASSERT_EQ(words.size(), expected.size());
    for (size_t i = 0; i < words.size(); ++i)
      ASSERT_EQ(std::tie(words[i].text, words[i].end_seconds),
                std::tie(expected[i].text, expected[i].end_seconds));
  }
}

TEST(Recognizers, HearNothingInSilenceHissOrSamplesThatAreNotNumbers) {
  for (const RecognizerOptions& options : {RecognizerOptions(), Live()}) {
    for (const Spoken& input :
         {Hiss(0, 0), Hiss(0.01, 0.1F), Hiss(5, 0), Hiss(20, 0.001F),
          Hiss(20, 0.3F), Hiss(2, NAN),
          Joined({Hiss(1, 0), Hiss(3, 0.1F), Hiss(1, 0)})}) {
      EXPECT_EQ(TextOf(Recognize(input.samples, options)), "")
          << input.samples.size();
    }
  }
}

TEST(Recognizers, KeepTimeAcrossDigitalSilence) {
  Spoken speech = GoForward();
  speech.samples.resize(size_t{16000} * 3);
  const std::vector<Result> results =
      Recognize(Joined({speech, Hiss(600, 0), speech}).samples);
  ASSERT_EQ(results.size(), 2);
  EXPECT_EQ(results[0].text, kGoForward);
  ASSERT_EQ(results[1].text, kGoForward);
  for (size_t i = 0; i < 4; ++i)
    EXPECT_NEAR(
        results[1].words[i].start_seconds - results[0].words[i].start_seconds,
        603, 0.011);
}

TEST(Recognizers, GetTheFirstLiveUtteranceRightAtAnyGain) {
  for (const float decibels : {-30.0F, 0.0F, 10.0F}) {
    EXPECT_EQ(TextOf(Recognize(
                  GoForward(std::pow(10.0F, decibels / 20)).samples, Live())),
              kGoForward)
        << decibels;
  }
}

TEST(Recognizers, GivePartialResultsAndEndAnUtteranceAfterTheSetSilence) {
  const std::vector<float> samples =
      Joined({GoForward(), Hiss(3, 0.0005F)}).samples;
  for (const double delay : {0.3, 1.2}) {
    RecognizerOptions options = Live();
    options.endpoint_seconds = delay;
    Recognizer recognizer(StockModel(), options);
    std::vector<Result> results;
    std::string partials;
    size_t position = 0;
    for (; results.empty() && position + 160 <= samples.size();
         position += 160) {
      partials += "|" + recognizer.Partial().text;
      results = recognizer.Accept(&samples[position], 160, 16000);
    }
    ASSERT_EQ(results.size(), 1);
    EXPECT_THAT(partials, HasSubstr("|go forward|"));
    EXPECT_NEAR(static_cast<double>(position) / 16000 - results[0].end_seconds,
                delay + 0.1, 0.08);
  }
}

TEST(Recognizers, CutAtTheLengthCapBetweenWords) {
  const Spoken speech = LibrivoxSentences()[0];
  const std::vector<Word> uncut = AllWords(Recognize(speech.samples));
  RecognizerOptions options;
  options.max_utterance_seconds = 2;
  const std::vector<Result> results = Recognize(speech.samples, options);
  EXPECT_GE(results.size(), 4);
  for (size_t i = 1; i < results.size(); ++i) {
    EXPECT_LE(results[i].end_seconds - results[i].start_seconds, 2);
    const double cut = results[i - 1].end_seconds;
    EXPECT_LE(cut, results[i].start_seconds);
    for (const Word& word : uncut)
      EXPECT_FALSE(word.start_seconds + 0.05 < cut &&
                   cut < word.end_seconds - 0.05)
          << word.text;
  }
}

TEST(Recognizers, RefuseOptionsOutOfRange) {
  RecognizerOptions options;
  options.beam = NAN;
  EXPECT_THAT(ErrorOf([&] { Recognizer(StockModel(), options); }),
              HasSubstr("beam"));
  const float sample = 0;
  EXPECT_THAT(ErrorOf([&] { Recognizer(StockModel()).Accept(&sample, 1, 0); }),
              HasSubstr("sample rate"));
}

}  // namespace
}  // namespace lexivox
