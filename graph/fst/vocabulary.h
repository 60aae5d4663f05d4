#ifndef LEXIVOX_GRAPH_FST_VOCABULARY_H_
#define LEXIVOX_GRAPH_FST_VOCABULARY_H_

#include <deque>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "base/ragged_array.h"
#include "graph/fst/labels.h"

namespace lexivox {

// Numbers words as they are added, from 1.
class Vocabulary {
 public:
  Vocabulary() { Add(kEpsilonWord); }
  explicit Vocabulary(const StringTable& words);

  WordId Add(std::string_view word);
  // kNoLabel if the word is missing.
  WordId Find(std::string_view word) const;
  const std::string& operator[](WordId id) const { return words_[id]; }
  size_t size() const { return words_.size(); }
  StringTable ToTable() const {
    return StringTable({words_.begin(), words_.end()});
  }

 private:
  // Open addressing. An empty slot has the id kEmpty.
  struct Slot {
    uint32_t hash;
    WordId id;
  };
  static constexpr WordId kEmpty = ~WordId{0};

  size_t SlotOf(std::string_view word, uint32_t hash) const;
  void Append(std::string_view word, uint32_t hash, size_t slot);

  std::deque<std::string> words_;  // Never moves them.
  std::vector<Slot> slots_ = {16, {0, kEmpty}};
};

// Finds a word as it is spelled or, failing that, in any letter case.
class WordFinder {
 public:
  explicit WordFinder(const StringTable& words);

  // kNoLabel if the word is missing.
  WordId Find(std::string_view word) const;

 private:
  Vocabulary exact_;
  std::unordered_map<std::string, WordId> folded_;
};

}  // namespace lexivox

#endif  // LEXIVOX_GRAPH_FST_VOCABULARY_H_
