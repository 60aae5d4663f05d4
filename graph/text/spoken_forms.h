#ifndef LEXIVOX_GRAPH_TEXT_SPOKEN_FORMS_H_
#define LEXIVOX_GRAPH_TEXT_SPOKEN_FORMS_H_

// From written words to what an English reader says, by the tables of
// english_forms.h.

#include <string>
#include <string_view>
#include <vector>

#include "base/array.h"
#include "graph/text/reading.h"
#include "graph/text/written_word.h"

namespace lexivox {

// The ways to read words[index], the usual one first. An ordinary word has
// one: itself.
std::vector<Reading> Readings(Span<WrittenWord> words, size_t index);
// The same for a word in lower case that stands alone.
std::vector<Reading> Readings(const std::string& word);

// The words of the first way: "21st-century" is twenty, first, century.
std::vector<std::string> UsualReading(Span<WrittenWord> words, size_t index);
// Whether the usual reading of a field may depend on the fields beside it.
// Quick, for long texts.
bool NeedsContext(std::string_view before, std::string_view field,
                  std::string_view after);

// Letter by letter. Empty unless it is short enough for an abbreviation.
Reading Spelled(std::string_view word);

// Whether a full stop after the word need not end a sentence.
bool IsAbbreviation(std::string_view word);
// The same for a word as it is written, with its full stop: "p.m.", "Mr.".
bool EndsInAbbreviation(std::string_view text);
// Of those, the ones that stand before a name.
bool EndsInTitle(std::string_view text);

// "b-52s" is "b", "52", "s": runs of letters or of digits, and signs. Other
// punctuation only separates, or else is a part too.
std::vector<std::string> SplitIntoParts(std::string_view word,
                                        bool keeps_punctuation = false);

}  // namespace lexivox

#endif  // LEXIVOX_GRAPH_TEXT_SPOKEN_FORMS_H_
