#ifndef LEXIVOX_GRAPH_TEXT_ENGLISH_NUMBERS_H_
#define LEXIVOX_GRAPH_TEXT_ENGLISH_NUMBERS_H_

#include <string>
#include <string_view>
#include <vector>

namespace lexivox {

// The usual ways to say "42", "1984", "3rd", "1990s", "$1,250.50", "7%" or "&"
// in English, the likeliest first, as words with spaces between them. None if
// it is no such thing.
std::vector<std::string> SpellNumber(std::string_view token);

}  // namespace lexivox

#endif  // LEXIVOX_GRAPH_TEXT_ENGLISH_NUMBERS_H_
