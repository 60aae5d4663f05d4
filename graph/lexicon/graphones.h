#ifndef LEXIVOX_GRAPH_LEXICON_GRAPHONES_H_
#define LEXIVOX_GRAPH_LEXICON_GRAPHONES_H_

#include <cstdint>
#include <string>
#include <vector>

#include "acoustic/context_tying.h"
#include "base/array.h"

namespace lexivox {

// A letter and the phones, perhaps none, that it stands for in some word.
class Graphone {
 public:
  static constexpr size_t kMostPhones = 4;

  Graphone(char32_t letter, Span<PhoneId> phones);
  explicit Graphone(uint64_t key) : key_(key) {}

  // Graphones of one letter have keys that lie together.
  uint64_t key() const { return key_; }
  char32_t letter() const;
  std::vector<PhoneId> phones() const;

 private:
  uint64_t key_;
};

struct SpelledEntry {
  std::u32string letters;
  std::vector<PhoneId> phones;
};

// Shares each entry's phones out among its letters, by expectation
// maximization. An entry with far too many phones, as an abbreviation has, gets
// no graphones.
std::vector<std::vector<Graphone>> AlignLetters(Span<SpelledEntry> entries);

}  // namespace lexivox

#endif  // LEXIVOX_GRAPH_LEXICON_GRAPHONES_H_
