#ifndef LEXIVOX_BASE_TEXT_READER_H_
#define LEXIVOX_BASE_TEXT_READER_H_

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "base/affixes.h"
#include "base/error.h"
#include "base/unicode.h"

namespace lexivox {

// The one reader of text files: gives each line that is not blank, trimmed and
// split at white space, however the file was saved.
class TextReader {
 public:
  TextReader(std::string bytes, std::string name,
             TextForm form = TextForm::kProse);
  TextReader(const TextReader&) = delete;
  TextReader& operator=(const TextReader&) = delete;
  static TextReader Open(const std::string& path,
                         const WarningHandler& warn = IgnoreWarning,
                         TextForm form = TextForm::kProse);

  bool NextLine();
  std::string_view line() const { return line_; }
  const std::vector<std::string_view>& fields() const { return fields_; }
  // The line from field `index` on, with its inner spaces.
  std::string_view FieldsFrom(size_t index) const;
  size_t line_number() const { return line_number_; }
  const std::string& name() const { return name_; }
  const std::string& text() const { return text_; }

  double ToNumber(std::string_view field) const;
  // A whole number within [0, max].
  uint32_t ToCount(std::string_view field, uint32_t max) const;

  // Throws an Error that names the file and the current line.
  template <class... Args>
  [[noreturn]] void Reject(fmt::format_string<Args...> format,
                           Args&&... args) const {
    Fail("{}:{}: {}", name_, line_number_,
         fmt::format(format, std::forward<Args>(args)...));
  }

 private:
  std::string name_;
  std::string text_;
  size_t position_ = 0;
  size_t line_number_ = 0;
  std::string_view line_;
  std::vector<std::string_view> fields_;
};

std::string_view Trim(std::string_view text);
std::vector<std::string_view> SplitFields(std::string_view text);
// Keeps empty parts.
std::vector<std::string_view> SplitAt(std::string_view text, char separator);
bool HasDigit(std::string_view text);
// Makes one field of a text, with underscores for white space.
std::string WithoutSpaces(std::string text);
// Independent of the locale. Takes infinities but not NaN.
std::optional<double> ParseNumber(std::string_view text);
// Quotes a user's text for a message, shortened if it is long.
std::string Quote(std::string_view text);
// "1 word" or "2 words".
std::string Counted(size_t count, std::string_view noun);

// "a, b, c and 7 more", for a message.
std::string ListSome(const std::vector<std::string>& items);

}  // namespace lexivox

#endif  // LEXIVOX_BASE_TEXT_READER_H_
