#include "base/text_reader.h"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <utility>

#include "base/file.h"

namespace lexivox {
namespace {

constexpr size_t kMaxLineBytes = size_t{16} << 20;

bool IsSpace(char byte) {
  return byte == ' ' || (byte >= '\t' && byte <= '\r');
}

void AppendFields(std::string_view text,
                  std::vector<std::string_view>* fields) {
  for (size_t end = 0; end < text.size(); ++end) {
    const size_t start = end;
    while (end < text.size() && !IsSpace(text[end])) ++end;
    if (end > start) fields->push_back(text.substr(start, end - start));
  }
}

}  // namespace

TextReader::TextReader(std::string bytes, std::string name, TextForm form)
    : name_(std::move(name)),
      text_(DecodeText(std::move(bytes), name_, form)) {}

TextReader TextReader::Open(const std::string& path, const WarningHandler& warn,
                            TextForm form) {
  return {ReadWholeFile(path, warn), InputName(path), form};
}

bool TextReader::NextLine() {
  fields_.clear();
  while (fields_.empty() && position_ < text_.size()) {
    const size_t end = std::min(text_.find('\n', position_), text_.size());
    ++line_number_;
    if (end - position_ > kMaxLineBytes)
      Reject("the line is longer than the limit of 16 MiB; break it up");
    line_ = Trim(std::string_view{text_}.substr(position_, end - position_));
    position_ = end + 1;
    AppendFields(line_, &fields_);
  }
  return !fields_.empty();
}

std::string_view TextReader::FieldsFrom(size_t index) const {
  return index < fields_.size()
             ? line_.substr(fields_[index].data() - line_.data())
             : std::string_view();
}

double TextReader::ToNumber(std::string_view field) const {
  const std::optional<double> number = ParseNumber(field);
  if (!number)
    Reject("{} is not a number; write one such as -1.25", Quote(field));
  return *number;
}

uint32_t TextReader::ToCount(std::string_view field, uint32_t max) const {
  const double number = ParseNumber(field).value_or(-1);
  if (number < 0 || number > max || number != std::floor(number)) {
    Reject("expected a whole number from 0 to {} in place of {}", max,
           Quote(field));
  }
  return static_cast<uint32_t>(number);
}

std::string_view Trim(std::string_view text) {
  while (!text.empty() && IsSpace(text.front())) text.remove_prefix(1);
  while (!text.empty() && IsSpace(text.back())) text.remove_suffix(1);
  return text;
}

std::vector<std::string_view> SplitFields(std::string_view text) {
  std::vector<std::string_view> fields;
  AppendFields(text, &fields);
  return fields;
}

std::vector<std::string_view> SplitAt(std::string_view text, char separator) {
  std::vector<std::string_view> parts;
  while (true) {
    const size_t end = text.find(separator);
    parts.push_back(text.substr(0, end));
    if (end == std::string_view::npos) return parts;
    text.remove_prefix(end + 1);
  }
}

bool HasDigit(std::string_view text) {
  return std::any_of(text.begin(), text.end(),
                     [](char each) { return each >= '0' && each <= '9'; });
}

std::string WithoutSpaces(std::string text) {
  std::replace_if(
      text.begin(), text.end(), [](unsigned char byte) { return byte <= ' '; },
      '_');
  return text;
}

std::optional<double> ParseNumber(std::string_view text) {
  if (StartsWith(text, "\u2212")) {  // A typeset minus sign.
    return ParseNumber("-" + std::string(text.substr(3, 64)));
  }
  if (StartsWith(text, "+")) text.remove_prefix(1);
  double number = 0;
  const char* end = text.data() + text.size();
  const std::from_chars_result result =
      std::from_chars(text.data(), end, number);
  if (result.ec != std::errc() || result.ptr != end || std::isnan(number))
    return std::nullopt;
  return number;
}

std::string Quote(std::string_view text) {
  constexpr size_t kMaxCharacters = 60;
  std::u32string shown = ToCodePoints(text.substr(0, 4 * kMaxCharacters + 4));
  if (shown.size() > kMaxCharacters)
    shown = shown.substr(0, kMaxCharacters) + U"...";
  std::replace_if(
      shown.begin(), shown.end(),
      [](char32_t character) { return character < U' '; }, U' ');
  return "'" + ToUtf8(shown) + "'";
}

std::string Counted(size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string ListSome(const std::vector<std::string>& items) {
  constexpr size_t kMaxShown = 20;
  std::string list;
  for (size_t i = 0; i < std::min(items.size(), kMaxShown); ++i)
    list += (i == 0 ? "" : ", ") + items[i];
  if (items.size() > kMaxShown)
    list += fmt::format(" and {} more", items.size() - kMaxShown);
  return list;
}

}  // namespace lexivox
