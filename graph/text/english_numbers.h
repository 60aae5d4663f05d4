#ifndef LEXIVOX_GRAPH_TEXT_ENGLISH_NUMBERS_H_
#define LEXIVOX_GRAPH_TEXT_ENGLISH_NUMBERS_H_

#include <string>
#include <string_view>

#include "graph/text/reading.h"

namespace lexivox {

// Each takes digits, perhaps with commas, and gives nothing for too many.

// "one hundred five", "one hundred and five", "a hundred and five".
Choice SayCardinal(std::string_view digits);
// Also as a year, a room or digit by digit.
Choice SayInteger(std::string_view digits);
Choice SayOrdinal(std::string_view digits);
// With "zero", "oh" and "double". Other characters are passed over.
Reading SayDigits(std::string_view text);

// Adds "s" to the last word of each way.
Choice InPlural(Choice ways);

// "14" for "xiv". Empty unless it is a well-formed numeral in lower case.
std::string DigitsOfRoman(std::string_view numeral);

}  // namespace lexivox

#endif  // LEXIVOX_GRAPH_TEXT_ENGLISH_NUMBERS_H_
