#ifndef LEXIVOX_BASE_UNICODE_H_
#define LEXIVOX_BASE_UNICODE_H_

#include <string>
#include <string_view>
#include <vector>

namespace lexivox {

// How much of a text's spelling may change as it is read.
enum class TextForm {
  kProse,  // Accents are composed, odd spaces become plain, and invisible ones
           // go.
  kWords,  // Accents are composed. A program wrote it, so a word may hold an
           // odd space.
  kBytes,  // Only a wide encoding is converted, as file names need.
};

// Turns a text file's bytes into UTF-8 with '\n' line
// ends. Reads UTF-8, UTF-16 and UTF-32, with or without a byte-order mark, and
// Windows-1252. Throws if the bytes are not text or mix encodings.
std::string DecodeText(std::string bytes, const std::string& name,
                       TextForm form = TextForm::kProse);
// Only converts UTF-16 and UTF-32.
std::string FromWideEncoding(std::string bytes, const std::string& name);
// For a file that names its encoding. UTF-8, UTF-16 and UTF-32 stay as they
// are, as editors do not change that name when they save a file.
std::string FromDeclaredEncoding(std::string bytes, const std::string& encoding,
                                 const std::string& name);
// Brings a piece of kBytes into kProse, if it can be.
std::string AsProse(std::string_view bytes);
// With accents apart from their letters, as macOS stores names.
std::string Decomposed(std::string_view text);

// The form under which spellings that differ only in letter case are equal. It
// is for matching, and misspells words such as "Straße".
std::string FoldCase(std::string_view text);
std::string LowerCase(std::string_view text);
std::string UpperCase(std::string_view text);
bool HasLetter(std::string_view text);
bool HasSmallLetter(std::string_view text);
// As in Turkish, where the small I is ı.
std::string WithDotlessI(std::string_view text);
// Whether ı is as common in a text as it is in such a language.
bool UsesDotlessI(std::string_view text);
// Changes only the first character.
std::string Capitalized(std::string_view text);

// Of Latin letters only. In other scripts a mark makes another word.
std::string WithoutAccents(std::string_view text);
std::string WithoutJoiners(std::string_view text);

// A sign is read aloud, as % and & are.
enum class CharacterKind { kLetter, kDigit, kSign, kPunctuation };
// A mark or a joiner is of one kind with the character before it.
std::vector<CharacterKind> KindsOf(std::u32string_view characters);

// Whether it is a letter of a script that puts no spaces between words.
bool IsUnspaced(char32_t character);
// Of those, a Chinese character or a kana, which is a whole syllable.
bool IsUnspacedSyllable(char32_t character);
// A combining mark or a joiner, which no word begins with.
bool ClingsToLetter(char32_t character);
// A sign that changes the letter before it, as a tone letter does.
bool IsModifierSign(char32_t character);

// Replaces curly apostrophes and their look-alikes.
std::string WithPlainApostrophes(std::string_view text);

// Bytes that are not UTF-8 become U+FFFD.
std::u32string ToCodePoints(std::string_view text);
std::string ToUtf8(std::u32string_view code_points);

// The end of a text that fits a number of terminal columns.
std::string LastColumns(std::string_view text, size_t num_columns);

}  // namespace lexivox

#endif  // LEXIVOX_BASE_UNICODE_H_
