#include "graph/text/written_word.h"

#include <algorithm>

namespace lexivox {

bool WrittenWord::is_in_capitals() const {
  const auto has = [&](char first, char last) {
    return std::any_of(written.begin(), written.end(), [&](char letter) {
      return letter >= first && letter <= last;
    });
  };
  return has('A', 'Z') && !has('a', 'z');
}

}  // namespace lexivox
