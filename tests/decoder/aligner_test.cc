#include <random>

#include "base/text_reader.h"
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

TEST(Aligners, MarkJustAWrongWordAndGoOn) {
  const auto unspoken_in_place_of = [](const std::string& word) {
    Spoken sentence = LibrivoxSentences()[4];
    sentence.text.replace(sentence.text.find(word), word.size(), "yesterday");
    return TextMatching(AlignSpoken(sentence), Match::kNotSpoken);
  };
  for (const std::string word : {"he", "might", "made", "amiable"})
    EXPECT_EQ(unspoken_in_place_of(word), "yesterday") << word;
  // Only here may a neighbour go with it: "have" lasts just 0.14 s.
  EXPECT_THAT(unspoken_in_place_of("even"),
              testing::AnyOf("yesterday", "yesterday have"));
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

// A word of an edited text, and which of the true text's it still is, if any.
struct EditedWord {
  std::string text;
  std::optional<size_t> origin;
};

void EditAtRandom(int kind, std::mt19937* random,
                  std::vector<EditedWord>* words) {
  const std::vector<std::string_view> foreign = SplitFields(
      "purple giraffes seldom visit windows because seven busy chemists keep "
      "jumping over frozen yellow buckets");
  const auto place = [&](size_t room) {
    return words->begin() +
           static_cast<ptrdiff_t>((*random)() % (words->size() - room));
  };
  const auto invent = [&](size_t count) {
    std::vector<EditedWord> invented(count);
    for (EditedWord& word : invented)
      word.text = foreign[(*random)() % foreign.size()];
    return invented;
  };
  const int length = 4 + static_cast<int>((*random)() % 6);
  const auto first = place(length);
  std::vector<EditedWord> passage(first, first + length);
  for (EditedWord& word : passage) word.origin.reset();
  if (kind == 0) {  // Missing.
    words->erase(first, first + length);
  } else if (kind == 1) {  // Added.
    passage = invent(length);
    words->insert(first, passage.begin(), passage.end());
  } else if (kind == 2) {  // Repeated, and either copy may be the spoken one.
    std::copy(passage.begin(), passage.end(), first);
    words->insert(first, passage.begin(), passage.end());
  } else if (kind == 3) {  // Moved, further than its length.
    const size_t from = first - words->begin();
    words->erase(first, first + length);
    words->insert(
        words->begin() +
            static_cast<ptrdiff_t>((from + words->size() / 2) % words->size()),
        passage.begin(), passage.end());
  } else if (kind == 4) {  // Wrong.
    *first = invent(1)[0];
  } else {  // A preamble.
    passage = invent(1500);
    words->insert(words->begin(), passage.begin(), passage.end());
  }
}

TEST(Aligners, LoseOnlyTheWordsOfAFaultInTheText) {
  Spoken spoken = Joined(SentencesToJoin());
  const std::vector<Word> truth = AllWords(AlignSpoken(spoken));
  std::mt19937 random(1);
  size_t num_untouched = 0;
  size_t num_kept = 0;
  for (int round = 0; round < 18; ++round) {
    std::vector<EditedWord> edited;
    for (size_t i = 0; i < truth.size(); ++i)
      edited.push_back({truth[i].text, i});
    EditAtRandom(round % 6, &random, &edited);
    if (round >= 12) EditAtRandom(round % 2, &random, &edited);
    spoken.text = "";
    for (const EditedWord& word : edited) spoken.text += word.text + " ";
    const std::vector<Word> aligned = AllWords(AlignSpoken(spoken));
    ASSERT_EQ(aligned.size(), edited.size());
    size_t num_lost = 0;
    for (size_t i = 0; i < edited.size(); ++i) {
      if (!edited[i].origin) continue;
      const Word& before = truth[*edited[i].origin];
      const bool is_kept =
          !aligned[i].phones.empty() &&
          std::abs(aligned[i].start_seconds - before.start_seconds) < 0.1 &&
          std::abs(aligned[i].end_seconds - before.end_seconds) < 0.1;
      ++num_untouched;
      ++(is_kept ? num_kept : num_lost);
    }
    EXPECT_LE(num_lost, 3) << spoken.text.substr(0, 600);
  }
  EXPECT_GE(100 * num_kept, 98 * num_untouched);
}

TEST(Aligners, KeepTheRightWordsWhereEveryFourthIsWrong) {
  Spoken spoken = Joined(SentencesToJoin());
  const std::vector<Word> truth = AllWords(AlignSpoken(spoken));
  spoken.text = "";
  for (size_t i = 0; i < truth.size(); ++i)
    spoken.text += (i % 4 == 3 ? "table" : truth[i].text) + " ";
  const std::vector<Word> words = AllWords(AlignSpoken(spoken));
  size_t num_lost = 0;
  for (size_t i = 0; i < truth.size(); ++i) {
    if (i % 4 != 3 &&
        (words[i].phones.empty() ||
         std::abs(words[i].start_seconds - truth[i].start_seconds) > 0.15))
      ++num_lost;
  }
  EXPECT_LE(num_lost, 4);
}

TEST(Aligners, PassOverMusicBetweenChapters) {
  std::vector<Spoken> sentences = SentencesToJoin();
  const std::vector<Word> plain = AllWords(AlignSpoken(Joined(sentences)));
  constexpr int kMusicSeconds = 20;
  std::vector<float>& samples = sentences[2].samples;
  for (int i = 0; i < kMusicSeconds * 16000; ++i) {
    const int note = i / 4000 * 5 % 13;
    const double phase = i * 0.08 * std::pow(2, note / 12.0);
    samples.push_back(static_cast<float>(
        0.1 * std::exp(-(i % 4000) / 2000.0) *
        (std::sin(phase) + std::sin(1.5 * phase) + std::sin(4 * phase) / 3)));
  }
  const std::vector<Word> words = AllWords(AlignSpoken(Joined(sentences)));
  ASSERT_EQ(words.size(), plain.size());
  const size_t num_before =
      SplitFields(sentences[0].text + sentences[1].text + sentences[2].text)
          .size();
  for (size_t i = 0; i < words.size(); ++i)
    EXPECT_NEAR(words[i].start_seconds,
                plain[i].start_seconds + (i < num_before ? 0 : kMusicSeconds),
                0.1)
        << words[i].text;
}

TEST(Aligners, AlignHalfASecondAndRefuseTheTextOfAnotherRecording) {
  const std::vector<Spoken> sentences = LibrivoxSentences();
  const Word amiable = AllWords(AlignSpoken(sentences[4]))[6];
  const auto at = [&](double seconds) {
    return sentences[4].samples.begin() + std::lround(seconds * 16000);
  };
  const std::vector<float> clip(at(amiable.start_seconds),
                                at(amiable.end_seconds));
  EXPECT_EQ(TextMatching(AlignSpoken({clip, "Amiable."}), Match::kSpoken),
            "Amiable.");
  EXPECT_THAT(ErrorOf([&] {
                AlignSpoken({clip, "Stop."});
              }),
              HasSubstr("mismatch"));
  for (const char* text : {"He", "Turn off the lamp",
                           "It is a long way to the station from here"}) {
    for (const Spoken& sentence : sentences)
      EXPECT_THAT(ErrorOf([&] {
                    AlignSpoken({sentence.samples, text});
                  }),
                  HasSubstr("mismatch"))
          << text;
  }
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
