#ifndef LEXIVOX_GRAPH_TEXT_WRITTEN_TEXT_H_
#define LEXIVOX_GRAPH_TEXT_WRITTEN_TEXT_H_

#include <string>
#include <string_view>
#include <vector>

namespace lexivox {

// A word of ordinary prose.
struct WrittenWord {
  std::string written;  // As it stands, with the punctuation around it.
  std::string word;  // In lower case, with plain apostrophes and without that.
  bool ends_sentence = false;
};

// Splits at spaces and dashes. Punctuation that stands alone joins a neighbour.
std::vector<WrittenWord> SplitProse(std::string_view line);

}  // namespace lexivox

#endif  // LEXIVOX_GRAPH_TEXT_WRITTEN_TEXT_H_
