#include "graph/text/markup.h"

#include <algorithm>
#include <charconv>
#include <map>
#include <optional>
#include <set>

#include "base/text_reader.h"
#include "base/unicode.h"

namespace lexivox {
namespace {

using Kind = MarkupPiece::Kind;

constexpr size_t kLongestMarkup = 400;

// Such as "ouml" or "Eacute".
std::optional<char32_t> AccentedEntityOf(std::string_view name) {
  static const std::map<std::string_view, const char*> kAccents = {
      {"grave", "\u0300"}, {"acute", "\u0301"}, {"circ", "\u0302"},
      {"tilde", "\u0303"}, {"uml", "\u0308"},   {"ring", "\u030A"},
      {"caron", "\u030C"}, {"cedil", "\u0327"}};
  const auto accent = kAccents.find(name.substr(1));
  if (accent == kAccents.end()) return std::nullopt;
  const std::u32string letter =
      ToCodePoints(AsProse(name[0] + std::string(accent->second)));
  return letter.size() == 1 ? std::optional(letter[0]) : std::nullopt;
}

std::optional<char32_t> EntityOf(std::string_view name) {
  static const std::map<std::string_view, char32_t> kNamed = {
      {"amp", U'&'},    {"lt", U'<'},     {"gt", U'>'},     {"quot", U'"'},
      {"apos", U'\''},  {"nbsp", U' '},   {"ndash", U'–'},  {"mdash", U'—'},
      {"lsquo", U'‘'},  {"rsquo", U'’'},  {"ldquo", U'“'},  {"rdquo", U'”'},
      {"hellip", U'…'}, {"lrm", 0x200E},  {"rlm", 0x200F},  {"szlig", U'ß'},
      {"shy", 0xAD},    {"thinsp", U' '}, {"ensp", U' '},   {"emsp", U' '},
      {"copy", U'©'},   {"deg", U'°'},    {"pound", U'£'},  {"euro", U'€'},
      {"aelig", U'æ'},  {"oelig", U'œ'},  {"oslash", U'ø'}, {"laquo", U'«'},
      {"raquo", U'»'},  {"iexcl", U'¡'},  {"iquest", U'¿'}, {"zwnj", 0x200C}};
  if (kNamed.count(name) != 0) return kNamed.at(name);
  if (!StartsWith(name, "#")) return AccentedEntityOf(name);
  const bool is_hex = StartsWith(name, "#x") || StartsWith(name, "#X");
  uint32_t code = 0;
  const char* const end = name.data() + name.size();
  const bool is_whole = std::from_chars(name.data() + (is_hex ? 2 : 1), end,
                                        code, is_hex ? 16 : 10)
                            .ptr == end;
  const bool is_character =
      code >= ' ' && code <= 0x10FFFF && (code < 0xD800 || code > 0xDFFF);
  return is_whole && is_character ? std::optional<char32_t>(code)
                                  : std::nullopt;
}

// What stands for a tag of HTML in plain text, if it is one.
std::optional<std::string> HtmlTagAs(const std::string& name) {
  static const std::set<std::string_view> kWithinLine = {
      "a",    "b",      "big", "cite", "code", "em",   "font", "i",  "small",
      "span", "strong", "sub", "u",    "v",    "ruby", "rb",   "rt", "rp"};
  static const std::set<std::string_view> kBetweenWords = {
      "sup", "th", "table", "blockquote", "body", "br",   "div", "h1",
      "h2",  "h3", "h4",    "h5",         "h6",   "head", "hr",  "html",
      "img", "li", "ol",    "p",          "td",   "tr",   "ul"};
  if (kBetweenWords.count(name) != 0) return " ";
  return kWithinLine.count(name) != 0 ? std::optional<std::string>("")
                                      : std::nullopt;
}

// The markup that `rest` begins with, if any.
std::optional<MarkupPiece> MarkupAt(std::string_view rest, bool is_vtt) {
  rest = rest.substr(0, kLongestMarkup);
  // SubStation's line break and hard space, which converters leave in SubRip.
  if (rest[0] == '\\') {
    if (!StartsWith(rest, "\\N") && !StartsWith(rest, "\\h"))
      return std::nullopt;
    return MarkupPiece{Kind::kOverride, rest.substr(0, 2), " "};
  }
  const size_t close = rest.find(rest[0] == '<'   ? '>'
                                 : rest[0] == '{' ? '}'
                                                  : ';');
  if (close == std::string_view::npos || close < 2) return std::nullopt;
  const std::string_view source = rest.substr(0, close + 1);
  if (rest[0] == '&') {
    const std::optional<char32_t> entity = EntityOf(rest.substr(1, close - 1));
    if (!entity) return std::nullopt;
    return MarkupPiece{Kind::kEntity, source, ToUtf8({&*entity, 1})};
  }
  if (rest[0] == '{') {
    static const std::set<std::string_view> kStyles = {"{b}",  "{i}",  "{u}",
                                                       "{/b}", "{/i}", "{/u}"};
    if (rest[1] != '\\' && kStyles.count(source) == 0 &&
        !(rest[2] == ':' && (rest[1] == 'y' || rest[1] == 'Y')))
      return std::nullopt;
    return MarkupPiece{Kind::kOverride, source, ""};
  }
  MarkupPiece tag{Kind::kTag, source, ""};
  const std::optional<std::string> html = HtmlTagAs(tag.TagName());
  const bool is_time =
      source.find_first_not_of("<0123456789:.>") == std::string_view::npos;
  const bool is_paired =
      source[1] == '/' || source.find('=') != std::string_view::npos ||
      rest.find("</" + tag.TagName() + ">") != std::string_view::npos;
  const bool is_tag =
      tag.TagName().empty()
          ? (is_time && (is_vtt || source.size() > sizeof "<0:00:00>")) ||
                StartsWith(source, "<!--")
          : is_vtt || html || is_paired;
  if (!is_tag || source.rfind('<') != 0) return std::nullopt;
  tag.text = html.value_or("");
  return tag;
}

}  // namespace

std::string MarkupPiece::TagName() const {
  const std::string folded = FoldCase(source.substr(source[1] == '/' ? 2 : 1));
  if (folded[0] < 'a' || folded[0] > 'z') return "";
  return folded.substr(0, folded.find_first_of(" \t./>"));
}

std::vector<MarkupPiece> SplitMarkup(std::string_view text, bool is_vtt) {
  std::vector<MarkupPiece> pieces;
  size_t done = 0;
  // Ruby text says once more how the word under it sounds.
  bool is_ruby_text = false;
  const auto add_text_until = [&](size_t end) {
    const std::string_view plain = text.substr(done, end - done);
    if (!plain.empty())
      pieces.push_back(
          {Kind::kText, plain, std::string(is_ruby_text ? "" : plain)});
  };
  for (size_t at = 0; (at = text.find_first_of("<{&\\", at)) < text.size();) {
    std::optional<MarkupPiece> markup = MarkupAt(text.substr(at), is_vtt);
    if (!markup) {
      ++at;
      continue;
    }
    add_text_until(at);
    done = at += markup->source.size();
    const std::string name =
        markup->kind == Kind::kTag ? markup->TagName() : "";
    if (name == "rt" || name == "rp" || name == "ruby")
      is_ruby_text = name != "ruby" && markup->source[1] != '/';
    if (is_ruby_text) markup->text.clear();
    pieces.push_back(std::move(*markup));
  }
  add_text_until(text.size());
  return pieces;
}

std::string WithoutMarkup(std::string_view text, bool is_vtt) {
  std::string plain;
  for (const MarkupPiece& piece : SplitMarkup(text, is_vtt))
    plain += piece.text;
  return AsProse(plain);
}

}  // namespace lexivox
