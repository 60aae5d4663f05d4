#include "graph/vocabulary.h"

#include "base/unicode.h"

namespace lexivox {

Vocabulary::Vocabulary(const StringTable& words) {
  ids_.reserve(words.size());
  for (size_t i = 0; i < words.size(); ++i)
    ids_.emplace(words_.emplace_back(words[i]), i);
}

WordId Vocabulary::Add(std::string_view word) {
  if (const auto found = ids_.find(word); found != ids_.end())
    return found->second;
  const WordId id = words_.size();
  ids_.emplace(words_.emplace_back(word), id);
  return id;
}

WordId Vocabulary::Find(std::string_view word) const {
  const auto found = ids_.find(word);
  return found == ids_.end() ? kNoLabel : found->second;
}

WordFinder::WordFinder(const StringTable& words) : exact_(words) {
  for (WordId id = 1; id < words.size(); ++id) {
    if (std::string folded = FoldCase(words[id]); folded != words[id])
      folded_.emplace(std::move(folded), id);
  }
}

WordId WordFinder::Find(std::string_view word) const {
  if (const WordId id = exact_.Find(word)) return id;
  const std::string folded = FoldCase(word);
  if (const WordId id = exact_.Find(folded)) return id;
  const auto found = folded_.find(folded);
  return found == folded_.end() ? kNoLabel : found->second;
}

}  // namespace lexivox
