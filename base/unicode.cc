#include "base/unicode.h"

#include <iconv.h>
#include <utf8proc.h>

#include <algorithm>
#include <cctype>
#include <cstdint>
#include <cstdlib>
#include <memory>
#include <utility>

#include "base/affixes.h"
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

std::string MapUnicode(std::string_view text, int options = UTF8PROC_COMPOSE) {
  utf8proc_uint8_t* mapped = nullptr;
  const auto length = utf8proc_map(
      AsBytes(text), static_cast<utf8proc_ssize_t>(text.size()), &mapped,
      static_cast<utf8proc_option_t>(options | UTF8PROC_STABLE));
  const std::unique_ptr<void, void (*)(void*)> owner(mapped, std::free);
  if (length < 0) return std::string(text);
  return {reinterpret_cast<const char*>(mapped), static_cast<size_t>(length)};
}

// Such as "Lu" for a capital letter.
std::string_view CategoryOf(char32_t character) {
  return utf8proc_category_string(static_cast<int32_t>(character));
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
  std::string text(4 * bytes.size(), '\0');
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
  if (StartsWith(bytes, "\xff\xfe\0\0"sv)) return "UTF-32LE";
  if (StartsWith(bytes, "\0\0\xfe\xff"sv)) return "UTF-32BE";
  if (StartsWith(bytes, "\xff\xfe")) return "UTF-16LE";
  if (StartsWith(bytes, "\xfe\xff")) return "UTF-16BE";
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
std::string NormalizeLine(std::string_view line, TextForm form) {
  while (StartsWith(line, "\uFEFF")) line.remove_prefix(3);
  if (form == TextForm::kBytes) return std::string(line);
  if (form == TextForm::kWords) return MapUnicode(line);
  std::u32string kept;
  for (const char32_t character : ToCodePoints(line)) {
    if (character == U'\uFEFF' || character == U'\u200B' ||
        character == U'\u00AD')
      continue;
    kept += CategoryOf(character) == "Zs" ? U' ' : character;
  }
  return MapUnicode(ToUtf8(kept));
}

bool IsJoiner(char32_t character) {
  return std::u32string_view(U"\u180E\u200C\u200D\u2060").find(character) !=
         std::u32string_view::npos;
}

// iconv's name for an encoding that Java or a browser knows as `name`.
std::string IconvName(const std::string& name) {
  std::string key;
  for (const unsigned char byte : FoldCase(name)) {
    if (byte < 0x80 && std::isalnum(byte) != 0) key += static_cast<char>(byte);
  }
  // Windows writes its own characters under these names.
  if (key == "iso88591" || key == "latin1" || key == "ascii" ||
      key == "usascii")
    return "WINDOWS-1252";
  if (key == "shiftjis" || key == "sjis" || key == "ms932") return "CP932";
  if (key == "jis") return "ISO-2022-JP";
  return StartsWith(key, "windows") ? "CP" + key.substr(7) : key;
}

}  // namespace

std::string FromWideEncoding(std::string bytes, const std::string& name) {
  const char* encoding = WideEncoding(bytes);
  if (encoding == nullptr) return bytes;
  return ConvertToUtf8(std::move(bytes), encoding, name);
}

std::string DecodeText(std::string bytes, const std::string& name,
                       TextForm form) {
  bytes = FromWideEncoding(std::move(bytes), name);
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
  if (form != TextForm::kBytes)
    bytes = RepairLegacyText(std::move(bytes), name);
  std::string text;
  text.reserve(bytes.size());
  for (std::string_view rest = bytes; !rest.empty();) {
    const std::string_view line =
        rest.substr(0, std::min(rest.find('\n'), rest.size() - 1) + 1);
    if (IsAscii(line)) {
      text += line;
    } else {
      text += NormalizeLine(line, form);
    }
    rest.remove_prefix(line.size());
  }
  return text;
}

std::string FromDeclaredEncoding(std::string bytes, const std::string& encoding,
                                 const std::string& name) {
  const std::string known = IconvName(encoding);
  const bool has_escapes = bytes.find('\x1b') != std::string::npos;
  if (known.empty() || StartsWith(known, "utf") ||
      WideEncoding(bytes) != nullptr ||
      (!has_escapes && ToUtf8(ToCodePoints(bytes)) == bytes))
    return bytes;
  return ConvertToUtf8(std::move(bytes), known.c_str(), name);
}

std::string AsProse(std::string_view bytes) {
  try {
    return DecodeText(std::string(bytes), "");
  } catch (const Error&) {
    return std::string(bytes);
  }
}

std::string Decomposed(std::string_view text) {
  return MapUnicode(text, UTF8PROC_DECOMPOSE);
}

std::string FoldCase(std::string_view text) {
  // Lowering first makes the Turkish İ a plain i.
  const std::string lower = LowerCase(text);
  return IsAscii(lower)
             ? lower
             : MapUnicode(lower, UTF8PROC_COMPOSE | UTF8PROC_CASEFOLD);
}

std::string UpperCase(std::string_view text) {
  std::u32string letters = ToCodePoints(text);
  for (char32_t& letter : letters)
    letter = utf8proc_toupper(static_cast<int32_t>(letter));
  return ToUtf8(letters);
}

std::string LowerCase(std::string_view text) {
  std::string lower;
  bool follows_letter = false;
  while (!text.empty()) {
    const char byte = text[0];
    const int32_t character = PopCodePoint(&text);
    if (character < 0x80) {
      lower += byte >= 'A' && byte <= 'Z' ? static_cast<char>(byte + 'a' - 'A')
                                          : byte;
      follows_letter = lower.back() >= 'a' && lower.back() <= 'z';
      continue;
    }
    std::string_view rest = text;
    const bool is_final_sigma =
        character == U'Σ' && follows_letter &&
        (rest.empty() ||
         CategoryOf(std::max(PopCodePoint(&rest), 0))[0] != 'L');
    const auto small = static_cast<char32_t>(
        is_final_sigma ? U'ς' : utf8proc_tolower(character));
    lower += ToUtf8({&small, 1});
    follows_letter = CategoryOf(character)[0] == 'L';
  }
  return lower;
}

bool HasLetter(std::string_view text) {
  while (!text.empty()) {
    if (CategoryOf(std::max(PopCodePoint(&text), 0))[0] == 'L') return true;
  }
  return false;
}

bool HasSmallLetter(std::string_view text) {
  while (!text.empty()) {
    if (utf8proc_category(std::max(PopCodePoint(&text), 0)) ==
        UTF8PROC_CATEGORY_LL)
      return true;
  }
  return false;
}

std::string WithDotlessI(std::string_view text) {
  std::string changed;
  for (const char byte : text)
    changed += byte == 'I' ? "ı" : std::string(1, byte);
  return changed;
}

bool UsesDotlessI(std::string_view text) {
  constexpr ptrdiff_t kMostDottedForEach = 20;
  ptrdiff_t num_dotless = 0;
  for (size_t at = 0; (at = text.find("ı", at)) < text.size(); ++at)
    ++num_dotless;
  return num_dotless > 0 && kMostDottedForEach * num_dotless >
                                std::count(text.begin(), text.end(), 'i');
}

std::string Capitalized(std::string_view text) {
  std::string_view rest = text;
  const int32_t first = text.empty() ? -1 : PopCodePoint(&rest);
  if (first < 0) return std::string(text);
  const auto capital = static_cast<char32_t>(utf8proc_totitle(first));
  return ToUtf8({&capital, 1}).append(rest);
}

std::string WithoutAccents(std::string_view text) {
  constexpr char32_t kEndOfLatin = 0x250;
  if (IsAscii(text)) return std::string(text);
  std::u32string plain;
  for (const char32_t character : ToCodePoints(Decomposed(text))) {
    if (plain.empty() || plain.back() >= kEndOfLatin ||
        CategoryOf(character)[0] != 'M')
      plain += character;
  }
  return MapUnicode(ToUtf8(plain));
}

std::string WithoutJoiners(std::string_view text) {
  std::u32string characters = ToCodePoints(text);
  characters.erase(
      std::remove_if(characters.begin(), characters.end(), IsJoiner),
      characters.end());
  return ToUtf8(characters);
}

std::vector<CharacterKind> KindsOf(std::u32string_view characters) {
  std::vector<CharacterKind> kinds;
  kinds.reserve(characters.size());
  CharacterKind kind = CharacterKind::kPunctuation;
  for (const char32_t character : characters) {
    const char category = CategoryOf(character)[0];
    if (std::u32string_view(U"%&@+=$€£¥₹¢°×÷±§¶©≥≤№℃℉").find(character) !=
        std::u32string_view::npos) {
      kind = CharacterKind::kSign;
    } else if (category == 'L') {
      kind = CharacterKind::kLetter;
    } else if (category != 'M' && !IsJoiner(character)) {
      kind =
          category == 'N' ? CharacterKind::kDigit : CharacterKind::kPunctuation;
    }
    kinds.push_back(kind);
  }
  return kinds;
}

bool IsUnspaced(char32_t character) {
  // Thai and Lao, Burmese, Khmer, kana, and the blocks of Han.
  constexpr std::pair<char32_t, char32_t> kBlocks[] = {
      {0xE00, 0xEFF},   {0x1000, 0x109F}, {0x1780, 0x17FF}, {0x3005, 0x30FF},
      {0x3400, 0x9FFF}, {0xF900, 0xFAFF}, {0xFF66, 0xFF9F}, {0x20000, 0x323AF}};
  for (const auto& [first, last] : kBlocks) {
    if (character >= first && character <= last)
      return CategoryOf(character)[0] == 'L' || CategoryOf(character)[0] == 'M';
  }
  return false;
}

bool IsUnspacedSyllable(char32_t character) {
  constexpr char32_t kFirstOfEastAsia = 0x2E80;
  return character >= kFirstOfEastAsia && IsUnspaced(character);
}

bool ClingsToLetter(char32_t character) {
  return CategoryOf(character)[0] == 'M' || IsJoiner(character);
}

bool IsModifierSign(char32_t character) {
  // Those of Latin-1 are typed for quotation marks.
  return character > 0xFF && CategoryOf(character) == "Sk";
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
