#include "graph/grammars/phrase_lines.h"

#include <algorithm>
#include <cctype>

#include "base/text_reader.h"
#include "graph/fst/labels.h"

namespace lexivox {
namespace {

constexpr const char* kIsTemplate =
    "is a template or a pattern; write each sentence on a line of its own, or "
    "use --grammar for JSGF and lexivox-serve's --sentences for Home Assistant";
constexpr const char* kIsSetting =
    "is a setting or a token of another program; leave only the words";

bool IsAsciiLetter(char byte) {
  return std::isalpha(static_cast<unsigned char>(byte)) != 0;
}
bool IsAsciiDigit(char byte) { return byte >= '0' && byte <= '9'; }

// "#1" is said, and "#todo" is not.
std::string_view WithoutComment(std::string_view line) {
  for (size_t i = 0; i < line.size(); ++i) {
    if (i > 0 && line[i - 1] != ' ' && line[i - 1] != '\t') continue;
    const std::string_view rest = line.substr(i);
    const bool is_hash =
        rest[0] == '#' && (i == 0 ? rest.size() == 1 || !IsAsciiDigit(rest[1])
                                  : StartsWith(rest, "# ") && rest.size() > 2 &&
                                        !IsAsciiDigit(rest[2]));
    if (is_hash || StartsWith(rest, "//")) return Trim(line.substr(0, i));
  }
  return line;
}

// As in "oh mighty computer /1e-40/".
std::string_view WithoutThreshold(std::string_view line) {
  if (line.size() < 3 || line.back() != '/') return line;
  const size_t first = line.rfind('/', line.size() - 2);
  return first != std::string_view::npos &&
                 ParseNumber(
                     Trim(line.substr(first + 1, line.size() - first - 2)))
             ? Trim(line.substr(0, first))
             : line;
}

// Null for a word, with any marks that prose gives it, as in "M*A*S*H", "Ke$ha"
// and "2 * 3".
const char* SyntaxOf(std::string_view field, std::string_view next) {
  const auto has_pair = [&](auto is_first, auto is_second) {
    return std::adjacent_find(field.begin(), field.end(), [&](char a, char b) {
             return is_first(a) && is_second(b);
           }) != field.end();
  };
  const auto is = [](char wanted) {
    return [wanted](char byte) { return byte == wanted; };
  };
  const size_t dots = field.find("..");
  if (field.find_first_of("|{}<>[]\\") != std::string_view::npos ||
      (field.back() == '*' && (next.empty() || !IsAsciiDigit(next[0]))) ||
      field[0] == '^' ||
      (field[0] == '$' && field.size() > 1 && IsAsciiLetter(field[1])) ||
      has_pair(IsAsciiLetter, is('(')) || has_pair(is(')'), is(':')) ||
      has_pair(is(';'), IsAsciiLetter) ||
      (dots != std::string_view::npos && dots + 2 < field.size() &&
       IsAsciiDigit(field[dots + 2])))
    return kIsTemplate;
  const bool is_weight =
      field.size() > 1 &&
      (field[0] == ':' || (field[0] == '#' && field.find('.') < field.size()) ||
       (field[0] == '/' && field.back() == '/'));
  const bool is_tiny_number =
      IsAsciiDigit(field[0]) && ParseNumber(field) &&
      field.find_first_of("eE") != std::string_view::npos;
  return is_weight || is_tiny_number || StartsWith(field, "▁") ||
                 (has_pair(IsAsciiLetter, is('=')) &&
                  has_pair(is('='), IsAsciiDigit))
             ? kIsSetting
             : nullptr;
}

}  // namespace

std::vector<std::string> PlainPhrases(const std::vector<std::string>& lines,
                                      const std::string& name,
                                      const WarningHandler& warn) {
  std::vector<std::string> phrases;
  bool has_warned = false;
  for (size_t i = 0; i < lines.size(); ++i) {
    const std::string_view line = WithoutComment(Trim(lines[i]));
    const std::string_view phrase = WithoutThreshold(line);
    if (phrase.size() < line.size() && !std::exchange(has_warned, true))
      warn(fmt::format(
          "{}:{}: PocketSphinx's thresholds, such as {}, play no part; set "
          "--min-confidence in their place",
          name, i + 1, Quote(Trim(line.substr(phrase.size())))));
    // A list from Vosk has it so that other speech is taken for no phrase.
    if (phrase == kVosksUnknownWord) continue;
    if (phrase == "intents:" || phrase == "sentences:")
      Fail("{}:{}: {} {}", name, i + 1, Quote(phrase), kIsTemplate);
    const std::vector<std::string_view> fields = SplitFields(phrase);
    for (size_t j = 0; j < fields.size(); ++j) {
      if (const char* problem =
              SyntaxOf(fields[j], j + 1 < fields.size() ? fields[j + 1] : ""))
        Fail("{}:{}: {} {}", name, i + 1, Quote(fields[j]), problem);
    }
    if (!phrase.empty()) phrases.emplace_back(phrase);
  }
  return phrases;
}

std::vector<std::string> CutAtUnknownWords(
    const std::vector<std::string>& phrases) {
  std::vector<std::string> parts;
  for (std::string_view rest : phrases) {
    for (size_t at = 0; (at = rest.find(kVosksUnknownWord)) < rest.size();
         rest.remove_prefix(at + kVosksUnknownWord.size())) {
      parts.emplace_back(rest.substr(0, at));
      parts.emplace_back(kUnknownWord);
    }
    parts.emplace_back(rest);
  }
  return parts;
}

std::vector<std::string> ReadEveryLine(const std::string& path,
                                       const WarningHandler& warn) {
  TextReader reader = TextReader::Open(path, warn);
  // It refuses a line that is too long.
  while (reader.NextLine()) {
  }
  const std::vector<std::string_view> lines = SplitAt(reader.text(), '\n');
  return {lines.begin(), lines.end()};
}

}  // namespace lexivox
