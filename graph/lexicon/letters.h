#ifndef LEXIVOX_GRAPH_LEXICON_LETTERS_H_
#define LEXIVOX_GRAPH_LEXICON_LETTERS_H_

#include <string>
#include <string_view>
#include <vector>

namespace lexivox {

// A dictionary with an entry of this name has letters as its phones, so a word
// that it lacks is spelled.
inline constexpr std::string_view kLettersEntry = "<letters>";

// In one case, without punctuation, and with Korean syllables taken apart.
// Empty if the word has a digit or a sign, as those are not said as they are
// written.
std::vector<std::string> LettersOf(std::string_view word);

}  // namespace lexivox

#endif  // LEXIVOX_GRAPH_LEXICON_LETTERS_H_
