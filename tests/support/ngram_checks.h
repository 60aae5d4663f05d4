#ifndef LEXIVOX_TESTS_SUPPORT_NGRAM_CHECKS_H_
#define LEXIVOX_TESTS_SUPPORT_NGRAM_CHECKS_H_

#include <cmath>

#include "graph/lm/ngram_model.h"
#include "tests/support/random_models.h"
#include "tests/support/test_files.h"

namespace lexivox {

inline double Probability(const NgramModel& model, const Words& ngram) {
  return std::exp(-model.Cost(ToLabels(model.vocabulary().ToTable(), ngram)));
}

inline void ExpectEveryHistoryToSumToOne(const NgramModel& model, Words words) {
  const std::vector<Words> histories = AllSentences(words, model.order() - 1);
  words.emplace_back(kSentenceEnd);
  for (Words ngram : histories) {
    ngram.insert(ngram.begin(), kSentenceStart);
    ngram.emplace_back();
    double sum = 0;
    for (const std::string& word : words) {
      ngram.back() = word;
      sum += Probability(model, ngram);
    }
    ASSERT_NEAR(sum, 1, 1e-3) << testing::PrintToString(ngram);
  }
}

}  // namespace lexivox

#endif  // LEXIVOX_TESTS_SUPPORT_NGRAM_CHECKS_H_
