#ifndef LEXIVOX_GRAPH_GRAMMARS_PHRASE_LINES_H_
#define LEXIVOX_GRAPH_GRAMMARS_PHRASE_LINES_H_

#include <string>
#include <vector>

#include "base/error.h"

namespace lexivox {

// The phrases in the lines of a list, which may have been written for another
// program. Comments go, and with a warning PocketSphinx's thresholds. Any other
// syntax is an error, which names the line, as it would be taken for words.
std::vector<std::string> PlainPhrases(const std::vector<std::string>& lines,
                                      const std::string& name,
                                      const WarningHandler& warn);

// With blank ones, so that each has its number.
std::vector<std::string> ReadEveryLine(const std::string& path,
                                       const WarningHandler& warn);

// Makes each kVosksUnknownWord a phrase of its own, as kUnknownWord.
std::vector<std::string> CutAtUnknownWords(
    const std::vector<std::string>& phrases);

}  // namespace lexivox

#endif  // LEXIVOX_GRAPH_GRAMMARS_PHRASE_LINES_H_
