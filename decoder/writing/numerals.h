#ifndef LEXIVOX_DECODER_WRITING_NUMERALS_H_
#define LEXIVOX_DECODER_WRITING_NUMERALS_H_

#include <string>

#include "base/array.h"

namespace lexivox {

// What is written for some spoken words.
struct WrittenRun {
  size_t num_words = 0;
  std::string text;  // Empty if they stay as they are. It may have spaces.
};

// Of a number, year, date, time, sum or percentage that begins at
// words[first]. The words are English and in lower case. It has none if no
// number begins there.
WrittenRun WriteNumeral(Span<std::string> words, size_t first);

}  // namespace lexivox

#endif  // LEXIVOX_DECODER_WRITING_NUMERALS_H_
