#include "tests/support/recognition.h"
#include "tests/support/test_files.h"

namespace lexivox {
namespace {

std::string HeardWith(const std::vector<std::string>& hotwords,
                      const std::string& path = TestData("goforward.raw")) {
  RecognizerOptions options;
  options.hotwords = hotwords;
  return TextOf(Recognize(ReadSamples(path), options));
}

TEST(HotwordLists, BringInAPhraseThatWasMisheard) {
  const std::string said = " John Dashwood had then leisure ";
  EXPECT_THAT(HeardWith({}, Sentence(870)),
              testing::Not(HasSubstr("then leisure")));
  EXPECT_THAT(
      HeardWith({"John Dashwood", "then leisure", "Kubernetes"}, Sentence(870)),
      HasSubstr(said));
}

TEST(HotwordLists, SpellKnownWordsTheirWayButLeaveCommonOnes) {
  EXPECT_EQ(HeardWith({"Meters", "GO"}), "go forward ten Meters");
  EXPECT_EQ(HeardWith({"Go Forward", "Forward March"}),
            "Go Forward ten meters");
}

TEST(HotwordLists, LeaveWordsThatOnlyBeginAPhrase) {
  EXPECT_EQ(HeardWith({"Ten Meters Banana Republic", "HTTP/1.1"}),
            "go forward ten meters");
}

TEST(HotwordLists, MayBeCopiedFromAProgram) {
  EXPECT_EQ(HeardWith({"\"Ten Meters\","}), "go forward Ten Meters");
}

TEST(HotwordLists, TakeHowATermSounds) {
  EXPECT_EQ(HeardWith({"# A note", "", "十米=elephant, tenn meeters"}),
            "go forward 十米");
  EXPECT_EQ(HeardWith({"X 10m® = forward ten meeters"}), "go X 10m®");
}

TEST(HotwordLists, NameTheLineThatIsAtFault) {
  const auto refusal = [](const std::vector<std::string>& lines) {
    return ErrorOf([&] { HeardWith(lines); });
  };
  EXPECT_THAT(refusal({"Paris", "北京"}),
              AllOf(HasSubstr("the hotwords:2: '北京'"), HasSubstr("= win")));
  EXPECT_THAT(refusal({"Paris ="}), HasSubstr("the sound of the whole term"));
  EXPECT_THAT(refusal({"Paris, Rome"}), HasSubstr("has a comma"));
  EXPECT_THAT(refusal({"= win"}), HasSubstr("has no word"));
  EXPECT_THAT(refusal({"Paris :2.5"}), HasSubstr("has a weight"));
  EXPECT_THAT(refusal({std::string(300, 'a')}), HasSubstr("over 200 bytes"));
  EXPECT_THAT(refusal(std::vector<std::string>(10001, "go")),
              HasSubstr(":10001: the limit is 10000"));
}

TEST(HotwordLists, ChangeBetweenUtterancesAndRestUnderAGrammar) {
  const std::vector<float> samples = ReadSamples(TestData("goforward.raw"));
  RecognizerOptions options;
  options.live = true;
  Recognizer recognizer(StockModel(), options);
  const auto say = [&] {
    std::vector<float> padded = samples;
    padded.resize(samples.size() + 16000);
    return TextOf(recognizer.Accept(padded.data(), padded.size(), 16000));
  };
  EXPECT_EQ(say(), "go forward ten meters");
  recognizer.SetHotwords({"Tenmetres"});
  EXPECT_EQ(say(), "go forward Tenmetres");
  recognizer.SetModel(StockModel().WithPhrases({"go forward ten meters"}));
  EXPECT_THROW(recognizer.SetHotwords({"北京"}), Error);
  EXPECT_EQ(say(), "go forward ten meters");
  recognizer.SetModel(StockModel());
  EXPECT_EQ(say(), "go forward Tenmetres");
  recognizer.SetHotwords({});
  EXPECT_EQ(say(), "go forward ten meters");
}

TEST(HotwordLists, KeepConfidencesAndDistinctAlternatives) {
  RecognizerOptions options;
  options.hotwords = {"Go Forward", "Meters"};
  options.confidence = true;
  options.num_alternatives = 5;
  const Result result =
      Recognize(ReadSamples(TestData("goforward.raw")), options).at(0);
  EXPECT_GT(result.words.back().confidence, 0.8);
  EXPECT_EQ(result.alternatives.at(0).text, "Go Forward ten Meters");
  for (size_t i = 1; i < result.alternatives.size(); ++i)
    EXPECT_NE(result.alternatives[i].text, result.text);
}

}  // namespace
}  // namespace lexivox
