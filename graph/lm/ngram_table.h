#ifndef LEXIVOX_GRAPH_LM_NGRAM_TABLE_H_
#define LEXIVOX_GRAPH_LM_NGRAM_TABLE_H_

#include <algorithm>
#include <cstddef>
#include <vector>

#include "base/array.h"
#include "graph/fst/labels.h"

namespace lexivox {

// The n-grams of one order.
class NgramTable {
 public:
  static constexpr size_t kNotFound = ~size_t{0};

  enum class Repeats { kKeepFirst, kAddCosts };

  explicit NgramTable(size_t order) : order_(order) {}

  void Add(const WordId* words, float cost, float backoff_cost);
  // Puts the n-grams in lexicographic order, in linear time.
  void Sort(size_t vocabulary_size, Repeats repeats = Repeats::kKeepFirst);
  // Searches the n-grams that were there at the last Sort().
  size_t Find(const WordId* ngram) const;

  size_t order() const { return order_; }
  size_t size() const { return costs_.size(); }
  const WordId* words(size_t index) const { return &words_[index * order_]; }
  WordId last_word(size_t index) const { return words(index)[order_ - 1]; }
  // Whether the n-gram has another history than the one before it.
  bool StartsHistory(size_t index) const {
    return index == 0 || !std::equal(words(index), words(index) + order_ - 1,
                                     words(index - 1));
  }
  float cost(size_t index) const { return costs_[index]; }
  float backoff_cost(size_t index) const { return backoff_costs_[index]; }
  void set_cost(size_t index, float cost) { costs_[index] = cost; }
  void set_backoff_cost(size_t index, float cost) {
    backoff_costs_[index] = cost;
  }

 private:
  bool IsStrictlySorted() const;
  void Reorder(size_t vocabulary_size, Repeats repeats);

  size_t order_;
  std::vector<WordId> words_;
  std::vector<float> costs_;
  std::vector<float> backoff_costs_;
  std::vector<uint32_t> starts_;  // By first word.
};

// One for each order from 1 on.
std::vector<NgramTable> EmptyTables(size_t order);

}  // namespace lexivox

#endif  // LEXIVOX_GRAPH_LM_NGRAM_TABLE_H_
