#include "graph/lm/ngram_counts.h"

#include <algorithm>
#include <cmath>

namespace lexivox {

NgramCounts::NgramCounts(size_t order) : tables_(EmptyTables(order)) {
  vocabulary_.Add(kSentenceStart);
  vocabulary_.Add(kSentenceEnd);
}

void NgramCounts::Add(Span<WordId> ngram, float count) {
  for (size_t length = 1; length <= std::min(ngram.size(), tables_.size());
       ++length)
    tables_[length - 1].Add(ngram.end() - length, count, 0);
}

// Turns the table's counts into costs. `shorter` has costs already, or is null.
void NgramCounts::Smooth(const Smoothing& smoothing, NgramTable* table,
                         NgramTable* shorter) const {
  const WordId start = vocabulary_.Find(kSentenceStart);
  const double uniform = 1.0 / static_cast<double>(vocabulary_.size() - 2);
  const auto discount = [&](float count) {
    return count < 1
               ? 0
               : smoothing
                     .discounts[static_cast<size_t>(std::min(count, 3.0F)) - 1];
  };
  std::vector<float> cut_counts(shorter == nullptr ? 0 : shorter->size());
  for (size_t i = 0; i < cut_counts.size(); ++i) {
    cut_counts[i] = shorter->backoff_cost(i);
    shorter->set_backoff_cost(i, 0);
  }
  const size_t length = table->order() - 1;
  for (size_t first = 0, end = 0; first < table->size(); first = end) {
    const size_t history = shorter == nullptr
                               ? NgramTable::kNotFound
                               : shorter->Find(table->words(first));
    double reserved =
        history == NgramTable::kNotFound ? 0 : cut_counts[history];
    double total = reserved;
    for (; end < table->size() &&
           std::equal(table->words(first), table->words(first) + length,
                      table->words(end));
         ++end) {
      total += table->cost(end) + smoothing.novelty;
      reserved += discount(table->cost(end)) + smoothing.novelty;
    }
    for (size_t i = first; i < end; ++i) {
      const double backed_off =
          shorter == nullptr
              ? uniform
              : std::exp(-shorter->cost(shorter->Find(table->words(i) + 1)));
      const double share =
          table->cost(i) - discount(table->cost(i)) + reserved * backed_off;
      table->set_cost(i, table->last_word(i) == start
                             ? kImpossibleCost
                             : static_cast<float>(-std::log(share / total)));
    }
    if (history != NgramTable::kNotFound)
      shorter->set_backoff_cost(
          history, static_cast<float>(-std::log(reserved / total)));
  }
}

NgramModel NgramCounts::Estimate(const std::vector<Smoothing>& by_order) && {
  for (WordId word = 1; word < vocabulary_.size(); ++word) Add({&word, 1}, 0);
  for (size_t i = 0; i < tables_.size(); ++i) {
    tables_[i].Sort(vocabulary_.size(), NgramTable::Repeats::kAddCosts);
    Smooth(by_order[i], &tables_[i], i == 0 ? nullptr : &tables_[i - 1]);
  }
  return {std::move(vocabulary_), std::move(tables_)};
}

}  // namespace lexivox
