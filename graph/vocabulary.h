#ifndef LEXIVOX_GRAPH_VOCABULARY_H_
#define LEXIVOX_GRAPH_VOCABULARY_H_

#include <deque>
#include <string>
#include <string_view>
#include <unordered_map>

#include "base/ragged_array.h"
#include "graph/types.h"

namespace lexivox {

// Numbers words as they are added, from 1.
class Vocabulary {
 public:
  Vocabulary() { Add(kEpsilonWord); }
  explicit Vocabulary(const StringTable& words);
  Vocabulary(const Vocabulary& other) : Vocabulary(other.ToTable()) {}
  Vocabulary(Vocabulary&&) = default;
  Vocabulary& operator=(Vocabulary&&) = default;

  WordId Add(std::string_view word);
  // kNoLabel if the word is missing.
  WordId Find(std::string_view word) const;
  const std::string& operator[](WordId id) const { return words_[id]; }
  size_t size() const { return words_.size(); }
  StringTable ToTable() const {
    return StringTable({words_.begin(), words_.end()});
  }

  // Never moves the strings that `ids_` views.
 private:
  std::deque<std::string> words_;
  std::unordered_map<std::string_view, WordId> ids_;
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

#endif  // LEXIVOX_GRAPH_VOCABULARY_H_
