#include "graph/lexicon/letters.h"

#include <algorithm>

#include "base/unicode.h"

namespace lexivox {

std::u32string LettersOf(std::string_view word) {
  std::u32string letters;
  for (const char32_t letter :
       ToCodePoints(WithPlainApostrophes(WithoutJoiners(FoldCase(word))))) {
    if (letter >= U'가' && letter <= U'힣') {
      letters += ToCodePoints(Decomposed(ToUtf8({&letter, 1})));
    } else {
      letters += letter;
    }
  }
  return letters;
}

Alphabet::Alphabet(const std::vector<std::string>& units) {
  for (const std::string& name : units) {
    const std::u32string unit = ToCodePoints(name);
    if (unit != LettersOf(name)) continue;  // Silence and the noises.
    units_.insert(unit);
    characters_.insert(unit.begin(), unit.end());
    longest_ = std::max(longest_, unit.size());
  }
}

std::vector<std::string> Alphabet::Spell(std::string_view word,
                                         std::u32string* silent) const {
  if (!HasLetter(word)) return {};
  const std::u32string letters = LettersOf(word);
  const std::vector<CharacterKind> kinds = KindsOf(letters);
  std::vector<std::string> spelled;
  for (size_t i = 0, size = 0; i < letters.size(); i += size) {
    size = std::min(longest_, letters.size() - i);
    while (size > 1 && units_.count(letters.substr(i, size)) == 0) --size;
    const std::u32string unit = letters.substr(i, size);
    if (kinds[i] == CharacterKind::kLetter || units_.count(unit) != 0) {
      spelled.push_back(ToUtf8(unit));
    } else if (kinds[i] == CharacterKind::kPunctuation) {
      *silent += unit;
    } else {
      return {};
    }
  }
  return spelled;
}

bool Alphabet::Has(char32_t sign) const {
  const std::u32string plain = LettersOf(ToUtf8({&sign, 1}));
  return plain.size() == 1 && characters_.count(plain[0]) != 0;
}

void Alphabet::KeepSigns(WrittenWord* word) const {
  const std::u32string before = ToCodePoints(word->leading());
  const std::u32string after = ToCodePoints(word->trailing());
  // A colon after a name or a number ends a speaker's label.
  const bool may_be_label =
      LowerCase(word->core()) != word->core() || !HasLetter(word->word);
  size_t first = before.size();
  size_t end = 0;
  while (first > 0 && Has(before[first - 1])) --first;
  while (end < after.size() && Has(after[end]) &&
         !(after[end] == U':' && may_be_label))
    ++end;
  if (first < before.size() || end > 0)
    word->TakeIn(ToUtf8(before.substr(first)).size(),
                 ToUtf8(after.substr(0, end)).size());
}

}  // namespace lexivox
