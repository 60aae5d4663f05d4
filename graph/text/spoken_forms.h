#ifndef LEXIVOX_GRAPH_TEXT_SPOKEN_FORMS_H_
#define LEXIVOX_GRAPH_TEXT_SPOKEN_FORMS_H_

#include <string>
#include <string_view>
#include <vector>

namespace lexivox {

// From written words, in lower case, to what an English reader says.

// The ways to read a number, a sign or an abbreviation, the usual one first, as
// words with spaces between them. None for any other word.
std::vector<std::string> Readings(std::string_view word);

// Whether a full stop after the word need not end a sentence.
bool IsAbbreviation(std::string_view word);

// "b-52s" is "b", "52", "s": runs of letters or of digits, and signs. Other
// punctuation only separates.
std::vector<std::string> SplitIntoParts(std::string_view word);

// The usual reading of any word: "21st-century" is twenty, first, century.
std::vector<std::string> SpokenWords(std::string_view word);

}  // namespace lexivox

#endif  // LEXIVOX_GRAPH_TEXT_SPOKEN_FORMS_H_
