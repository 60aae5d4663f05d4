#ifndef LEXIVOX_GRAPH_TEXT_FOREIGN_NUMBERS_H_
#define LEXIVOX_GRAPH_TEXT_FOREIGN_NUMBERS_H_

#include <functional>
#include <string>
#include <string_view>

#include "graph/text/reading.h"

namespace lexivox {

// Whether it begins with a digit of any script.
bool StartsWithNumeral(std::string_view word);

// Reads numerals in any of the languages that ICU can spell numbers in. The
// library is loaded only when one of these is made, as it would slow every
// start.
class ForeignNumbers {
 public:
  using WordTest = std::function<bool(const std::string& word)>;

  // Takes the language of which a dictionary of `num_entries` knows the most
  // number words. Without a clear one, or without ICU, it reads nothing.
  ForeignNumbers(const WordTest& knows, size_t num_entries);

  // The ways to say such as "21", "۱۲", "1.000", "3,5" or "2e", in their
  // genders and cases. A compound that `knows` lacks comes in its parts.
  Choice Read(std::string_view word, const WordTest& knows) const;

 private:
  std::string locale_;
};

}  // namespace lexivox

#endif  // LEXIVOX_GRAPH_TEXT_FOREIGN_NUMBERS_H_
