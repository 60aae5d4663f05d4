#ifndef LEXIVOX_GRAPH_LEXICON_LETTERS_H_
#define LEXIVOX_GRAPH_LEXICON_LETTERS_H_

#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "graph/text/written_word.h"

namespace lexivox {

// How words are spelled out where letters serve as phones. Each letter and each
// combining mark stands for itself, and Korean syllables are taken apart.
class Alphabet {
 public:
  // `units` are the digraphs, and the digits and signs that count as letters.
  explicit Alphabet(const std::vector<std::string>& units);

  // In one case. Other punctuation is passed over, and appended to `silent`.
  // Empty if the word has no letter, or another digit or sign, as those are not
  // said as they are written.
  std::vector<std::string> Spell(std::string_view word,
                                 std::u32string* silent) const;
  // Gives a word the signs at its ends that are letters, as in "hapa'".
  void KeepSigns(WrittenWord* word) const;
  // Whether a sign is a letter, or a part of a digraph.
  bool Has(char32_t sign) const;

 private:
  std::set<std::u32string> units_;
  std::set<char32_t> characters_;  // Of those.
  size_t longest_ = 1;
};

// Folded, with plain apostrophes, and with Korean syllables taken apart.
std::u32string LettersOf(std::string_view word);

}  // namespace lexivox

#endif  // LEXIVOX_GRAPH_LEXICON_LETTERS_H_
