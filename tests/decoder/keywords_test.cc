#include "tests/support/recognition.h"
#include "tests/support/test_files.h"

namespace lexivox {
namespace {

TEST(Keywords, GiveAResultEachTimeWithTimesAndConfidence) {
  const Spoken spoken = Joined(LibrivoxSentences());
  const Model model = StockModel().WithKeywords(
      {"Amiable", "John Dashwood", "ill disposed", "helicopter"});
  for (const bool live : {false, true}) {
    RecognizerOptions options;
    options.live = live;
    Recognizer recognizer(model, options);
    const std::vector<Result> results = Recognize(&recognizer, spoken.samples);
    std::vector<std::string> texts;
    for (const Result& result : results) {
      texts.push_back(result.text);
      EXPECT_GE(result.words.at(0).confidence, 0.5);
    }
    ASSERT_THAT(texts, ElementsAre("john dashwood", "ill disposed",
                                   "ill disposed", "amiable", "amiable"))
        << live;
    // PocketSphinx's times.
    EXPECT_NEAR(results[0].start_seconds, 0.63, 0.1);
    EXPECT_NEAR(results[0].end_seconds, 1.58, 0.1);
  }
}

TEST(Keywords, ComeWithinASecondThoughTheSpeakerTalksOn) {
  RecognizerOptions options;
  options.live = true;
  Recognizer recognizer(StockModel().WithKeywords({"john dashwood"}), options);
  const std::vector<float> samples = ReadSamples(Sentence(870));
  EXPECT_EQ(TextOf(recognizer.Accept(samples.data(), 40000, 16000)),
            "john dashwood");
}

}  // namespace
}  // namespace lexivox
