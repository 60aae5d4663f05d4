#include "graph/lm/ngram_table.h"

#include <algorithm>
#include <numeric>
#include <utility>

namespace lexivox {

void NgramTable::Add(const WordId* words, float cost, float backoff_cost) {
  words_.insert(words_.end(), words, words + order_);
  costs_.push_back(cost);
  backoff_costs_.push_back(backoff_cost);
}

bool NgramTable::IsStrictlySorted() const {
  for (size_t i = 1; i < size(); ++i) {
    if (!std::lexicographical_compare(words(i - 1), words(i), words(i),
                                      words(i) + order_))
      return false;
  }
  return true;
}

void NgramTable::Sort(size_t vocabulary_size, Repeats repeats) {
  if (!IsStrictlySorted()) Reorder(vocabulary_size, repeats);
  starts_.assign(vocabulary_size + 1, 0);
  for (size_t i = 0; i < size(); ++i) ++starts_[*words(i) + 1];
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
}

void NgramTable::Reorder(size_t vocabulary_size, Repeats repeats) {
  std::vector<uint32_t> indices(size());
  std::iota(indices.begin(), indices.end(), 0);
  std::vector<uint32_t> moved(size());
  for (size_t column = order_; column-- > 0;) {
    std::vector<uint32_t> slots(vocabulary_size + 1);
    for (size_t i = 0; i < size(); ++i) ++slots[words(i)[column] + 1];
    std::partial_sum(slots.begin(), slots.end(), slots.begin());
    for (const uint32_t index : indices)
      moved[slots[words(index)[column]]++] = index;
    indices.swap(moved);
  }
  NgramTable sorted(order_);
  for (const uint32_t index : indices) {
    if (sorted.size() > 0 && std::equal(words(index), words(index) + order_,
                                        sorted.words(sorted.size() - 1))) {
      if (repeats == Repeats::kAddCosts) sorted.costs_.back() += cost(index);
      continue;
    }
    sorted.Add(words(index), cost(index), backoff_cost(index));
  }
  *this = std::move(sorted);
}

size_t NgramTable::Find(const WordId* ngram) const {
  if (size_t{ngram[0]} + 1 >= starts_.size()) return kNotFound;
  size_t low = starts_[ngram[0]];
  size_t high = starts_[ngram[0] + 1];
  while (low < high) {
    const size_t middle = (low + high) / 2;
    const auto [mine, theirs] =
        std::mismatch(ngram + 1, ngram + order_, words(middle) + 1);
    if (mine == ngram + order_) return middle;
    if (*theirs < *mine) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return kNotFound;
}

std::vector<NgramTable> EmptyTables(size_t order) {
  std::vector<NgramTable> tables;
  for (size_t i = 1; i <= order; ++i) tables.emplace_back(i);
  return tables;
}

}  // namespace lexivox
