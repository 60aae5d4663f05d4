#ifndef LEXIVOX_BASE_UNICODE_H_
#define LEXIVOX_BASE_UNICODE_H_

#include <string>
#include <string_view>

namespace lexivox {

// Turns a text file's bytes into UTF-8 with composed accents and '\n' line
// ends. Reads UTF-8, UTF-16 and UTF-32, with or without a byte-order mark, and
// Windows-1252. Throws if the bytes are not text or mix encodings.
std::string DecodeText(std::string bytes, const std::string& name);

// The form under which spellings that differ only in letter case are equal.
std::string FoldCase(std::string_view text);

std::string WithoutAccents(std::string_view text);

// A sign is read aloud, as % and & are.
enum class CharacterKind { kLetter, kDigit, kSign, kPunctuation };
CharacterKind KindOf(char32_t character);

// Replaces curly apostrophes and their look-alikes.
std::string WithPlainApostrophes(std::string_view text);

// Bytes that are not UTF-8 become U+FFFD.
std::u32string ToCodePoints(std::string_view text);
std::string ToUtf8(std::u32string_view code_points);

// The end of a text that fits a number of terminal columns.
std::string LastColumns(std::string_view text, size_t num_columns);

}  // namespace lexivox

#endif  // LEXIVOX_BASE_UNICODE_H_
