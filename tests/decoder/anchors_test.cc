#include "decoder/alignment/anchors.h"

#include <random>

#include "tests/support/test_files.h"

namespace lexivox {
namespace {

using WordIds = std::vector<WordId>;

size_t LongestCommonSubsequence(const WordIds& a, const WordIds& b) {
  std::vector<size_t> row(b.size() + 1);
  for (const WordId word : a) {
    std::vector<size_t> next(row.size());
    for (size_t j = 0; j < b.size(); ++j)
      next[j + 1] = std::max({next[j], row[j + 1], row[j] + (word == b[j])});
    row.swap(next);
  }
  return row.back();
}

TEST(Anchors, AreTrueMatchesInOrderAndNearlyAsManyAsEditDistanceFinds) {
  std::mt19937 random(1);
  for (int round = 0; round < 30; ++round) {
    WordIds text(400);
    for (WordId& word : text) word = random() % 300;
    const WordIds once = text;
    if (round % 2 == 1) text.insert(text.end(), once.begin(), once.end());
    WordIds heard;
    for (size_t i = 0; i < text.size(); ++i) {
      if (random() % 200 == 0) heard.resize(heard.size() + 50, 1000);
      heard.push_back(random() % 30 == 0 ? 1000 : text[i]);
      if (random() % 200 == 0) i += 40;
    }
    MatchRun last{0, 0, 0};
    size_t total = 0;
    for (const MatchRun& run : MatchInOrder(heard, text)) {
      ASSERT_GE(run.first_heard, last.first_heard + last.size);
      ASSERT_GE(run.first_in_text, last.first_in_text + last.size);
      for (size_t i = 0; i < run.size; ++i)
        ASSERT_EQ(heard[run.first_heard + i], text[run.first_in_text + i]);
      total += (last = run).size;
    }
    EXPECT_GE(100 * total, 97 * LongestCommonSubsequence(heard, text));
  }
}

TEST(Anchors, KeepToOneCopyOfARepeatedPassage) {
  const std::vector<MatchRun> runs = MatchInOrder(
      WordIds{1, 2, 3, 4, 0, 6, 7, 8, 9},
      WordIds{1, 2, 3, 4, 5, 6, 7, 8, 9, 1, 2, 3, 4, 5, 6, 7, 8, 9});
  ASSERT_EQ(runs.size(), 2);
  EXPECT_EQ(runs[1].first_in_text - runs[0].first_in_text, 5);
}

}  // namespace
}  // namespace lexivox
