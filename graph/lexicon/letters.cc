#include "graph/lexicon/letters.h"

#include "base/unicode.h"

namespace lexivox {

std::vector<std::string> LettersOf(std::string_view word) {
  const std::u32string characters =
      ToCodePoints(WithoutJoiners(FoldCase(word)));
  const std::vector<CharacterKind> kinds = KindsOf(characters);
  std::vector<std::string> letters;
  for (size_t i = 0; i < characters.size(); ++i) {
    if (kinds[i] == CharacterKind::kPunctuation) continue;
    if (kinds[i] != CharacterKind::kLetter) return {};
    const std::string letter = ToUtf8(characters.substr(i, 1));
    const bool is_syllable = characters[i] >= U'가' && characters[i] <= U'힣';
    for (const char32_t part :
         ToCodePoints(is_syllable ? Decomposed(letter) : letter))
      letters.push_back(ToUtf8({&part, 1}));
  }
  return letters;
}

}  // namespace lexivox
