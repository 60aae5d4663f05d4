#include "graph/fst/vocabulary.h"

#include <utility>

#include "base/archive.h"
#include "base/unicode.h"

namespace lexivox {

Vocabulary::Vocabulary(const StringTable& words) {
  for (size_t i = 0; i < words.size(); ++i) {
    const auto hash = static_cast<uint32_t>(HashBytes(words[i]));
    Append(words[i], hash, SlotOf(words[i], hash));
  }
}

size_t Vocabulary::SlotOf(std::string_view word, uint32_t hash) const {
  size_t slot = hash & (slots_.size() - 1);
  while (slots_[slot].id != kEmpty &&
         (slots_[slot].hash != hash || words_[slots_[slot].id] != word))
    slot = (slot + 1) & (slots_.size() - 1);
  return slot;
}

// A word that stands twice is found at its first place.
void Vocabulary::Append(std::string_view word, uint32_t hash, size_t slot) {
  if (slots_[slot].id == kEmpty)
    slots_[slot] = {hash, static_cast<WordId>(words_.size())};
  words_.emplace_back(word);
  if (2 * words_.size() < slots_.size()) return;
  for (const Slot& old :
       std::exchange(slots_, {2 * slots_.size(), {0, kEmpty}})) {
    if (old.id != kEmpty) slots_[SlotOf(words_[old.id], old.hash)] = old;
  }
}

WordId Vocabulary::Add(std::string_view word) {
  const auto hash = static_cast<uint32_t>(HashBytes(word));
  const size_t slot = SlotOf(word, hash);
  if (slots_[slot].id != kEmpty) return slots_[slot].id;
  Append(word, hash, slot);
  return words_.size() - 1;
}

WordId Vocabulary::Find(std::string_view word) const {
  const WordId id =
      slots_[SlotOf(word, static_cast<uint32_t>(HashBytes(word)))].id;
  return id == kEmpty ? kNoLabel : id;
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
