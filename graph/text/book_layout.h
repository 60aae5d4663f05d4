#ifndef LEXIVOX_GRAPH_TEXT_BOOK_LAYOUT_H_
#define LEXIVOX_GRAPH_TEXT_BOOK_LAYOUT_H_

#include <string_view>
#include <vector>

namespace lexivox {

// The passages of a text, which no sentence crosses. Each line is one, unless
// the text is prose whose lines were wrapped: then wrapped lines are joined and
// editors' notes in square brackets are left out. So are Project Gutenberg's
// header and licence.
struct Passages {
  std::vector<std::string_view> texts;
  bool is_wrapped = false;
};

Passages SplitIntoPassages(std::string_view text);

}  // namespace lexivox

#endif  // LEXIVOX_GRAPH_TEXT_BOOK_LAYOUT_H_
