#include "graph/lm/witten_bell.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace lexivox {

NgramCounts::NgramCounts(size_t order) {
  for (size_t i = 1; i <= order; ++i) tables_.emplace_back(i);
  vocabulary_.Add(kSentenceStart);
  vocabulary_.Add(kSentenceEnd);
}

void NgramCounts::Add(Span<WordId> ngram, float count) {
  for (size_t length = 1; length <= std::min(ngram.size(), tables_.size());
       ++length)
    tables_[length - 1].Add(ngram.end() - length, count, 0);
}

void NgramCounts::AddSentence(Span<WordId> words) {
  std::vector<WordId> sentence = {vocabulary_.Find(kSentenceStart)};
  sentence.insert(sentence.end(), words.begin(), words.end());
  sentence.push_back(vocabulary_.Find(kSentenceEnd));
  for (size_t length = 2; length <= sentence.size(); ++length)
    Add({sentence.data(), length}, 1);
}

NgramModel NgramCounts::EstimateWittenBell(float novelty) && {
  const WordId start = vocabulary_.Find(kSentenceStart);
  for (WordId word = 1; word < vocabulary_.size(); ++word) Add({&word, 1}, 0);
  const double uniform = 1.0 / static_cast<double>(vocabulary_.size() - 2);
  for (NgramTable& table : tables_) {
    table.Sort(vocabulary_.size(), NgramTable::Repeats::kAddCosts);
    const size_t length = table.order() - 1;
    NgramTable* shorter = length == 0 ? nullptr : &tables_[length - 1];
    for (size_t first = 0, end = 0; first < table.size(); first = end) {
      double total = 0;
      double reserved = 0;
      for (; end < table.size() &&
             std::equal(table.words(first), table.words(first) + length,
                        table.words(end));
           ++end) {
        total += table.cost(end);
        reserved += novelty;
      }
      for (size_t i = first; i < end; ++i) {
        const double backed_off =
            length == 0
                ? uniform
                : std::exp(-shorter->cost(shorter->Find(table.words(i) + 1)));
        table.set_cost(i, table.last_word(i) == start
                              ? kImpossibleCost
                              : static_cast<float>(-std::log(
                                    (table.cost(i) + reserved * backed_off) /
                                    (total + reserved))));
      }
      const size_t history = length == 0 ? NgramTable::kNotFound
                                         : shorter->Find(table.words(first));
      if (history != NgramTable::kNotFound)
        shorter->set_backoff_cost(
            history,
            static_cast<float>(-std::log(reserved / (total + reserved))));
    }
  }
  return {std::move(vocabulary_), std::move(tables_)};
}

}  // namespace lexivox
