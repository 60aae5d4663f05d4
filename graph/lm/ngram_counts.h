#ifndef LEXIVOX_GRAPH_LM_NGRAM_COUNTS_H_
#define LEXIVOX_GRAPH_LM_NGRAM_COUNTS_H_

#include <array>
#include <vector>

#include "graph/lm/ngram_model.h"

namespace lexivox {

// What the n-grams of one order hand to the shorter history. Modified
// Kneser-Ney has only discounts, and Witten-Bell only novelty.
struct Smoothing {
  // Taken from a count of 1, of 2, and of 3 or more.
  std::array<double, 3> discounts{};
  // Added for each distinct word after the history.
  double novelty = 0;
};

// The counts of n-grams, and the model that they give.
class NgramCounts {
 public:
  explicit NgramCounts(size_t order);
  // In `tables`, a cost is a count, and a backoff cost is the count of the
  // longer n-grams that were cut off after that history.
  NgramCounts(Vocabulary vocabulary, std::vector<NgramTable> tables)
      : vocabulary_(std::move(vocabulary)), tables_(std::move(tables)) {}

  Vocabulary& vocabulary() { return vocabulary_; }

  // Counts the n-gram, which may be shorter than the order, and its suffixes.
  void Add(Span<WordId> ngram, float count);

  // Interpolates each order with the one below, and gives that in backoff form.
  // Every word of the vocabulary gets a probability.
  NgramModel Estimate(const std::vector<Smoothing>& by_order) &&;
  NgramModel EstimateWittenBell(float novelty = 1) && {
    return std::move(*this).Estimate({tables_.size(), {{}, novelty}});
  }

 private:
  void Smooth(const Smoothing& smoothing, NgramTable* table,
              NgramTable* shorter) const;

  Vocabulary vocabulary_;
  std::vector<NgramTable> tables_;
};

}  // namespace lexivox

#endif  // LEXIVOX_GRAPH_LM_NGRAM_COUNTS_H_
