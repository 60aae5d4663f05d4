#ifndef LEXIVOX_BASE_AFFIXES_H_
#define LEXIVOX_BASE_AFFIXES_H_

#include <string_view>

namespace lexivox {

inline bool StartsWith(std::string_view text, std::string_view prefix) {
  return text.substr(0, prefix.size()) == prefix;
}

inline bool EndsWith(std::string_view text, std::string_view suffix) {
  return text.size() >= suffix.size() &&
         text.substr(text.size() - suffix.size()) == suffix;
}

}  // namespace lexivox

#endif  // LEXIVOX_BASE_AFFIXES_H_
