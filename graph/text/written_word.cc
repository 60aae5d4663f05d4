#include "graph/text/written_word.h"

#include <algorithm>

#include "base/unicode.h"

namespace lexivox {

bool WrittenWord::is_in_capitals() const {
  const auto has = [&](char first, char last) {
    return std::any_of(written.begin(), written.end(), [&](char letter) {
      return letter >= first && letter <= last;
    });
  };
  return has('A', 'Z') && !has('a', 'z');
}

void WrittenWord::TakeIn(size_t num_leading, size_t num_trailing) {
  word_begin -= num_leading;
  word_end += num_trailing;
  word = WithPlainApostrophes(LowerCase(core()));
  ends_sentence &= num_trailing == 0 ||
                   trailing().find('.') != std::string_view::npos ||
                   ToCodePoints(trailing()).find_first_of(kSureEndMarks) !=
                       std::u32string::npos;
}

}  // namespace lexivox
