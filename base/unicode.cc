#include "base/unicode.h"

#include <iconv.h>
#include <utf8proc.h>

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <memory>
#include <utility>

#include "base/error.h"

namespace lexivox {
namespace {

bool IsAscii(std::string_view text) {
  unsigned char all_bits = 0;
  for (const char byte : text) all_bits |= static_cast<unsigned char>(byte);
  return all_bits < 0x80;
}

const utf8proc_uint8_t* AsBytes(std::string_view text) {
  return reinterpret_cast<const utf8proc_uint8_t*>(text.data());
}

// Removes one character, or one byte that is not UTF-8, for which it gives -1.
int32_t PopCodePoint(std::string_view* text) {
  int32_t code_point = -1;
  const auto length = utf8proc_iterate(
      AsBytes(*text), static_cast<utf8proc_ssize_t>(text->size()), &code_point);
  text->remove_prefix(std::max<utf8proc_ssize_t>(length, 1));
  return length > 0 ? code_point : -1;
}

std::string MapUnicode(std::string_view text, int options) {
  utf8proc_uint8_t* mapped = nullptr;
  const auto length = utf8proc_map(
      AsBytes(text), static_cast<utf8proc_ssize_t>(text.size()), &mapped,
      static_cast<utf8proc_option_t>(options | UTF8PROC_STABLE |
                                     UTF8PROC_COMPOSE));
  const std::unique_ptr<void, void (*)(void*)> owner(mapped, std::free);
  if (length < 0) return std::string(text);
  return {reinterpret_cast<const char*>(mapped), static_cast<size_t>(length)};
}

size_t LineAt(std::string_view text, size_t offset) {
  return 1 + std::count(text.begin(), text.begin() + offset, '\n');
}

std::string ConvertToUtf8(std::string bytes, const char* encoding,
                          const std::string& name) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<intptr_t>(converter) == -1)
    Fail("{}: this system cannot read {}; save the file as UTF-8", name,
         encoding);
  const std::unique_ptr<void, int (*)(iconv_t)> closer(converter, iconv_close);
  std::string text(3 * bytes.size(), '\0');
  char* from = bytes.data();
  char* to = text.data();
  size_t from_left = bytes.size();
  size_t to_left = text.size();
  iconv(converter, &from, &from_left, &to, &to_left);
  text.resize(text.size() - to_left);
  if (from_left != 0)
    Fail("{}:{}: is neither UTF-8 nor {} text; save the file as UTF-8", name,
         LineAt(text, text.size()), encoding);
  return text;
}

// The encoding that a byte-order mark or the pattern of zero bytes gives away.
const char* WideEncoding(std::string_view bytes) {
  using std::string_view_literals::operator""sv;
  if (bytes.substr(0, 4) == "\xff\xfe\0\0"sv) return "UTF-32LE";
  if (bytes.substr(0, 4) == "\0\0\xfe\xff"sv) return "UTF-32BE";
  if (bytes.substr(0, 2) == "\xff\xfe") return "UTF-16LE";
  if (bytes.substr(0, 2) == "\xfe\xff") return "UTF-16BE";
  const std::string_view head = bytes.substr(0, 512);
  size_t even_zeros = 0;
  size_t odd_zeros = 0;
  for (size_t i = 0; i < head.size(); ++i) {
    if (head[i] == '\0') ++(i % 2 == 0 ? even_zeros : odd_zeros);
  }
  if (even_zeros == 0 && odd_zeros > head.size() / 4) return "UTF-16LE";
  if (odd_zeros == 0 && even_zeros > head.size() / 4) return "UTF-16BE";
  return nullptr;
}

// Text that is not UTF-8 is Windows-1252, unless much of it is UTF-8.
std::string RepairLegacyText(std::string text, const std::string& name) {
  size_t num_valid = 0;
  size_t num_invalid = 0;
  size_t first_invalid = 0;
  for (std::string_view rest = text; !rest.empty();) {
    const int32_t code_point = PopCodePoint(&rest);
    if (code_point >= 0x80) ++num_valid;
    if (code_point < 0 && num_invalid++ == 0)
      first_invalid = text.size() - rest.size();
  }
  if (num_invalid == 0) return text;
  if (num_valid * 10 >= num_invalid)
    Fail(
        "{}:{}: mixes UTF-8 with another encoding; save the whole file as "
        "UTF-8",
        name, LineAt(text, first_invalid));
  return ConvertToUtf8(std::move(text), "WINDOWS-1252", name);
}

void UnifyLineEnds(std::string* text) {
  if (text->find('\r') == std::string::npos) return;
  size_t size = 0;
  char previous = '\0';
  for (const char byte : *text) {
    if (byte != '\n' || previous != '\r')
      (*text)[size++] = byte == '\r' ? '\n' : byte;
    previous = byte;
  }
  text->resize(size);
}

// Word processors leave odd spaces, and joined files leave byte-order marks.
std::string NormalizeLine(std::string_view line) {
  std::u32string kept;
  for (const char32_t character : ToCodePoints(line)) {
    if (character == U'\uFEFF' || character == U'\u200B' ||
        character == U'\u00AD')
      continue;
    const bool is_space = utf8proc_category(static_cast<int32_t>(character)) ==
                          UTF8PROC_CATEGORY_ZS;
    kept += is_space ? U' ' : character;
  }
  return MapUnicode(ToUtf8(kept), 0);
}

}  // namespace

std::string DecodeText(std::string bytes, const std::string& name) {
  if (const char* encoding = WideEncoding(bytes))
    bytes = ConvertToUtf8(std::move(bytes), encoding, name);
  if (!bytes.empty() && bytes.back() == '\x1a')
    bytes.pop_back();  // DOS end mark.
  UnifyLineEnds(&bytes);
  if (const size_t zero = bytes.find('\0'); zero != std::string::npos) {
    Fail(
        "{}:{}: holds binary data where text is expected; check that it is the "
        "right file",
        name, LineAt(bytes, zero));
  }
  if (IsAscii(bytes)) return bytes;
  bytes = RepairLegacyText(std::move(bytes), name);
  std::string text;
  text.reserve(bytes.size());
  for (std::string_view rest = bytes; !rest.empty();) {
    const std::string_view line =
        rest.substr(0, std::min(rest.find('\n'), rest.size() - 1) + 1);
    if (IsAscii(line)) {
      text += line;
    } else {
      text += NormalizeLine(line);
    }
    rest.remove_prefix(line.size());
  }
  return text;
}

std::string FoldCase(std::string_view text) {
  if (!IsAscii(text)) return MapUnicode(text, UTF8PROC_CASEFOLD);
  std::string folded(text);
  for (char& letter : folded) {
    if (letter >= 'A' && letter <= 'Z') letter += 'a' - 'A';
  }
  return folded;
}

std::string WithoutAccents(std::string_view text) {
  return IsAscii(text) ? std::string(text)
                       : MapUnicode(text, UTF8PROC_STRIPMARK);
}

CharacterKind KindOf(char32_t character) {
  if (std::u32string_view(U"%&@+=$€£").find(character) !=
      std::u32string_view::npos)
    return CharacterKind::kSign;
  const char kind =
      utf8proc_category_string(static_cast<int32_t>(character))[0];
  if (kind == 'L' || kind == 'M') return CharacterKind::kLetter;
  return kind == 'N' ? CharacterKind::kDigit : CharacterKind::kPunctuation;
}

std::string WithPlainApostrophes(std::string_view text) {
  std::u32string characters = ToCodePoints(text);
  std::replace_if(
      characters.begin(), characters.end(),
      [](char32_t character) {
        return std::u32string_view(U"\u2018\u2019\u02BC\u00B4")
                   .find(character) != std::u32string_view::npos;
      },
      U'\'');
  return ToUtf8(characters);
}

std::u32string ToCodePoints(std::string_view text) {
  std::u32string code_points;
  while (!text.empty()) {
    const int32_t code_point = PopCodePoint(&text);
    code_points +=
        code_point < 0 ? U'\uFFFD' : static_cast<char32_t>(code_point);
  }
  return code_points;
}

std::string LastColumns(std::string_view text, size_t num_columns) {
  const std::u32string characters = ToCodePoints(text);
  size_t first = characters.size();
  for (size_t width = 0; first > 0; --first) {
    width += utf8proc_charwidth(static_cast<int32_t>(characters[first - 1]));
    if (width > num_columns) break;
  }
  return ToUtf8(characters.substr(first));
}

std::string ToUtf8(std::u32string_view code_points) {
  std::string text(4 * code_points.size(), '\0');
  size_t size = 0;
  for (const char32_t code_point : code_points) {
    size +=
        utf8proc_encode_char(static_cast<int32_t>(code_point),
                             reinterpret_cast<utf8proc_uint8_t*>(&text[size]));
  }
  text.resize(size);
  return text;
}

}  // namespace lexivox
