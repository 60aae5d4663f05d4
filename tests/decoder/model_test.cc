#include <future>

#include "lexivox/lexivox.h"
#include "tests/support/recognition.h"
#include "tests/support/test_files.h"

namespace lexivox {
namespace {

TEST(Models, AreSwappedBetweenUtterancesOfOneStream) {
  std::vector<float> samples = ReadSamples(TestData("goforward.raw"));
  samples.resize(samples.size() + 32000);
  RecognizerOptions options;
  options.live = true;
  Recognizer recognizer(StockModel(), options);
  const auto hear = [&] {
    return TextOf(recognizer.Accept(samples.data(), samples.size(), 16000));
  };
  EXPECT_EQ(hear(), "go forward ten meters");
  recognizer.SetModel(
      StockModel().WithPhrases({"Go forward 10 meters", "Go back"}));
  EXPECT_EQ(hear(), "go forward 10 meters");
  recognizer.SetModel(
      StockModel().WithPhrases({"Switch the kitchen light off"}));
  EXPECT_EQ(hear(), "");
  recognizer.SetModel(
      StockModel().WithLanguageModel(TestData("turtle.lm.bin")));
  EXPECT_EQ(hear(), "go forward ten meters");
  EXPECT_THAT(ErrorOf([&] { recognizer.SetModel(Model()); }),
              HasSubstr("WithGrammar"));
}

TEST(Models, AreSharedByThreads) {
  ModelOptions files;
  files.language_model = TestData("turtle.lm.bin");
  const Model model(files);
  const std::vector<float> samples = ReadSamples(TestData("goforward.raw"));
  const auto work = [&] {
    RecognizerOptions options;
    options.confidence = options.tags = true;
    Recognizer first(model, options);
    Recognizer second(model.WithPhrases({"go forrward ten meters"}));
    return TextOf(Recognize(&first, samples)) + ", " +
           TextOf(Recognize(&second, samples));
  };
  std::future<std::string> other = std::async(std::launch::async, work);
  EXPECT_EQ(work(), "go forward ten meters, go forrward ten meters");
  EXPECT_EQ(other.get(), "go forward ten meters, go forrward ten meters");
}

TEST(Models, RefuseEmptyPathsAndRecognizersOutliveAFailure) {
  EXPECT_THAT(ErrorOf([] { StockModel().WithGrammar(""); }),
              HasSubstr("empty"));
  Recognizer recognizer(StockModel().WithPhrases({"go forward ten meters"}));
  EXPECT_THAT(ErrorOf([&] { recognizer.SaveProfile(""); }), HasSubstr("empty"));
  const std::vector<float> samples = ReadSamples(TestData("goforward.raw"));
  recognizer.Accept(samples.data(), 8000, 8000);
  EXPECT_THAT(ErrorOf([&] { recognizer.Accept(samples.data(), 1, 16000); }),
              HasSubstr("rate changed"));
  EXPECT_EQ(TextOf(Recognize(&recognizer, samples)), "go forward ten meters");
}

TEST(Models, HearAVocabularysWordsInAnyOrderAndOtherSpeechIfAsked) {
  const auto hear = [](const std::vector<std::string>& phrases) {
    ModelOptions options;
    options.vocabulary = phrases;
    Recognizer recognizer{Model(options)};
    return TextOf(
        Recognize(&recognizer, ReadSamples(TestData("goforward.raw"))));
  };
  EXPECT_EQ(hear({"meters ten", "forward march", "go back"}),
            "go forward ten meters");
  EXPECT_THAT(hear({"forward", "stop", "<unk>"}),
              testing::MatchesRegex("(<unk> )+forward( <unk>)+"));
}

TEST(Aligners, CanBeInterrupted) {
  ModelOptions options;
  options.check_interrupt = [] { throw Error("enough"); };
  Aligner aligner(options, "go forward ten meters");
  AudioReader reader(TestData("goforward.raw"));
  for (std::vector<float> samples; reader.Read(&samples);)
    aligner.Accept(samples.data(), samples.size(), reader.sample_rate_hz());
  EXPECT_EQ(ErrorOf([&] { aligner.Finish(); }), "enough");
}

}  // namespace
}  // namespace lexivox
