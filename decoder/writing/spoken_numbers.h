#ifndef LEXIVOX_DECODER_WRITING_SPOKEN_NUMBERS_H_
#define LEXIVOX_DECODER_WRITING_SPOKEN_NUMBERS_H_

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "base/array.h"

namespace lexivox {

// A whole number as it is said in one breath.
struct SpokenNumber {
  enum class Kind {
    kCardinal,  // "a hundred and five"
    kOrdinal,   // "twenty first"
    kDecade,    // "eighties"
    kOh,        // "oh five"
  };

  uint64_t value = 0;
  Kind kind = Kind::kCardinal;
  size_t num_words = 0;
};

// The longest that the words, in lower case, begin with.
std::optional<SpokenNumber> ReadSpokenNumber(Span<std::string> words);

// Of "hundred", "thousand" and so on; 0 for any other word.
uint64_t ValueOfScale(std::string_view word);

}  // namespace lexivox

#endif  // LEXIVOX_DECODER_WRITING_SPOKEN_NUMBERS_H_
