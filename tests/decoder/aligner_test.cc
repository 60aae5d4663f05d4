#include "lexivox/lexivox.h"
#include "tests/support/recognition.h"
#include "tests/support/test_files.h"

namespace lexivox {
namespace {

std::vector<Result> AlignSpoken(const Spoken& spoken) {
  Aligner aligner({}, spoken.text);
  aligner.Accept(spoken.samples.data(), spoken.samples.size(), 16000);
  return aligner.Finish();
}

// With whole frames, and a line each.
std::vector<Spoken> SentencesToJoin() {
  std::vector<Spoken> sentences = LibrivoxSentences();
  for (Spoken& sentence : sentences) {
    sentence.samples.resize(sentence.samples.size() / 160 * 160);
    sentence.text += ".\n";
  }
  return sentences;
}

std::string TextMatching(const std::vector<Result>& results, Match match) {
  std::vector<Result> matching;
  std::copy_if(results.begin(), results.end(), std::back_inserter(matching),
               [&](const Result& result) { return result.match == match; });
  return TextOf(matching);
}

TEST(Aligners, PutWordsOfJoinedRecordingsWhereTheyAreInTheParts) {
  const std::vector<Spoken> sentences = SentencesToJoin();
  const std::vector<Word> joined = AllWords(AlignSpoken(Joined(sentences)));
  ASSERT_EQ(joined.size(), 71);
  size_t index = 0;
  size_t num_close = 0;
  double offset = 0;
  for (const Spoken& sentence : sentences) {
    const double end =
        offset + static_cast<double>(sentence.samples.size()) / 16000;
    for (const Word& word : AllWords(AlignSpoken(sentence))) {
      EXPECT_GE(joined[index].start_seconds, offset) << word.text;
      EXPECT_LE(joined[index].end_seconds, end + 0.011) << word.text;
      num_close += std::abs(joined[index++].start_seconds - offset -
                            word.start_seconds) < 0.021
                       ? 1
                       : 0;
    }
    offset = end;
  }
  EXPECT_GE(num_close, 66);
}

TEST(Aligners, MarkASkippedSentenceAndGoOn) {
  for (const size_t skipped : {0, 2, 4}) {
    std::vector<Spoken> sentences = SentencesToJoin();
    sentences[skipped].samples.clear();
    const std::vector<Result> results = AlignSpoken(Joined(sentences));
    EXPECT_EQ(TextMatching(results, Match::kNotSpoken) + "\n",
              sentences[skipped].text);
    EXPECT_EQ(AllWords(results).size(), 71);
  }
}

TEST(Aligners, MarkAWrongWordWithAtMostANeighbourAndGoOn) {
  for (const std::string word : {"he ", "even ", "made "}) {
    Spoken sentence = LibrivoxSentences()[4];
    sentence.text.replace(sentence.text.find(word), word.size(), "yesterday ");
    EXPECT_THAT(TextMatching(AlignSpoken(sentence), Match::kNotSpoken),
                testing::MatchesRegex("yesterday( [a-z]+)?"))
        << word;
  }
}

TEST(Aligners, MarkAnAddedSentenceAndGoOn) {
  std::vector<Spoken> sentences = SentencesToJoin();
  sentences[2].text = "";
  const double start = static_cast<double>(sentences[0].samples.size() +
                                           sentences[1].samples.size()) /
                       16000;
  const std::vector<Result> results = AlignSpoken(Joined(sentences));
  EXPECT_EQ(TextMatching(results, Match::kNotSpoken), "");
  std::vector<Result> added;
  std::copy_if(
      results.begin(), results.end(), std::back_inserter(added),
      [](const Result& result) { return result.match == Match::kNotInText; });
  ASSERT_EQ(added.size(), 1);
  EXPECT_NEAR(added[0].start_seconds, start, 0.5);
  EXPECT_NEAR(added[0].end_seconds,
              start + static_cast<double>(sentences[2].samples.size()) / 16000,
              0.5);
}

TEST(Aligners, RefuseAudioAfterTheyHaveFinished) {
  Aligner aligner({}, "go forward");
  EXPECT_THAT(ErrorOf([&] { aligner.Finish(); }), HasSubstr("mismatch"));
  const float sample = 0;
  EXPECT_THAT(ErrorOf([&] { aligner.Accept(&sample, 1, 16000); }),
              HasSubstr("has finished"));
}

}  // namespace
}  // namespace lexivox
