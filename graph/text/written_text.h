#ifndef LEXIVOX_GRAPH_TEXT_WRITTEN_TEXT_H_
#define LEXIVOX_GRAPH_TEXT_WRITTEN_TEXT_H_

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "graph/text/written_word.h"

namespace lexivox {

// Splits at spaces and dashes. Punctuation that stands alone joins a neighbour.
std::vector<WrittenWord> SplitProse(std::string_view line);

// That, or one that knows a dictionary's words.
using WordSplitter =
    std::function<std::vector<WrittenWord>(std::string_view line)>;

}  // namespace lexivox

#endif  // LEXIVOX_GRAPH_TEXT_WRITTEN_TEXT_H_
