#include "graph/text/spoken_forms.h"

#include <algorithm>
#include <map>

#include "base/text_reader.h"
#include "base/unicode.h"
#include "graph/text/english_numbers.h"
#include "graph/text/form_matcher.h"

namespace lexivox {
namespace {

using ReadingList = std::vector<Reading>;

constexpr size_t kMostWaysOfPart = 24;
constexpr size_t kMostReadings = 32;
constexpr size_t kMostSpelledLetters = 6;

// Several readings become one choice, so that their number does not multiply.
void Append(const ReadingList& part, Reading* reading) {
  if (part.size() == 1) {
    reading->insert(reading->end(), part[0].begin(), part[0].end());
  } else if (!part.empty()) {
    reading->push_back(Enumerate(part, kMostWaysOfPart));
  }
}

ReadingList OneOf(Choice ways) {
  return ways.empty() ? ReadingList() : ReadingList{{std::move(ways)}};
}

ReadingList SayLetters(const std::string& text) {
  Reading letters;
  for (const char letter : text) {
    if (letter >= 'a' && letter <= 'z') letters.push_back({{letter}});
    if (letter == 'z') letters.back().emplace_back("zed");
  }
  return letters.empty() ? ReadingList() : ReadingList{letters};
}

// Short runs of letters in a code or an address may be spelled.
ReadingList SayPart(const std::string& part) {
  ReadingList readings = Readings(part);
  if (part.size() > 1 && !Spelled(part).empty())
    readings.push_back(Spelled(part));
  return readings;
}

ReadingList SayParts(const std::string& word) {
  std::vector<std::string> parts = SplitIntoParts(word);
  if (parts.size() == 1 && parts[0] == word) return OneOf({word});
  // "21st-century" keeps its ordinal whole.
  const std::vector<std::string_view> pieces = SplitAt(word, '-');
  if (pieces.size() > 1) parts.assign(pieces.begin(), pieces.end());
  Reading reading;
  for (const std::string& part : parts)
    Append(HasDigit(word) ? SayPart(part) : Readings(part), &reading);
  return reading.empty() ? ReadingList() : ReadingList{reading};
}

ReadingList SayAddress(const std::string& word) {
  static const std::map<std::string, Choice> kMarks = {
      {".", {"dot", "point"}},
      {"/", {"slash", "forward slash"}},
      {":", {"colon"}},
      {"-", {"dash", "hyphen"}},
      {"_", {"underscore"}}};
  Reading reading;
  for (const std::string& part : SplitIntoParts(word, true))
    Append(kMarks.count(part) != 0 ? OneOf(kMarks.at(part)) : SayPart(part),
           &reading);
  return {reading};
}

ReadingList SayUnit(const std::string& symbol, std::string UnitName::*form) {
  Choice names;
  for (auto [unit, end] = EnglishUnits().equal_range(symbol); unit != end;
       ++unit)
    names.push_back(unit->second.*form);
  return OneOf(names);
}

ReadingList SayHour(int hour) {
  return OneOf(SayCardinal(std::to_string((hour + 11) % 12 + 1)));
}

// What may follow the colon in {1:ordinal}. One that gives nothing rules its
// reading out.
using Sayer = ReadingList (*)(const std::string& text);
using Text = const std::string&;
const std::map<std::string_view, Sayer> kSayers = {
    {"", [](Text text) { return Readings(text); }},
    {"word", [](Text text) { return OneOf({text}); }},
    {"parts", SayParts},
    {"letters", SayLetters},
    {"address", SayAddress},
    {"integer", [](Text text) { return OneOf(SayInteger(text)); }},
    {"plural", [](Text text) { return OneOf(InPlural(SayInteger(text))); }},
    {"cardinal", [](Text text) { return OneOf(SayCardinal(text)); }},
    {"ordinal", [](Text text) { return OneOf(SayOrdinal(text)); }},
    {"ordinals", [](Text text) { return OneOf(InPlural(SayOrdinal(text))); }},
    {"digits", [](Text text) { return ReadingList{SayDigits(text)}; }},
    {"roman", [](Text text) { return OneOf(SayInteger(DigitsOfRoman(text))); }},
    {"roman-ordinal",
     [](Text text) { return OneOf(SayOrdinal(DigitsOfRoman(text))); }},
    {"roman-ordinals",
     [](Text text) {
       return OneOf(InPlural(SayOrdinal(DigitsOfRoman(text))));
     }},
    {"month", [](Text text) { return OneOf({EnglishMonth(std::stoi(text))}); }},
    {"hour", [](Text text) { return SayHour(std::stoi(text)); }},
    {"next-hour", [](Text text) { return SayHour(std::stoi(text) + 1); }},
    {"unit", [](Text text) { return SayUnit(text, &UnitName::one); }},
    {"units", [](Text text) { return SayUnit(text, &UnitName::many); }}};

ReadingList Concatenate(const ReadingList& heads, const ReadingList& tails) {
  ReadingList joined;
  for (const Reading& head : heads) {
    for (const Reading& tail : tails) {
      Reading& reading = joined.emplace_back(head);
      reading.insert(reading.end(), tail.begin(), tail.end());
    }
  }
  return joined;
}

// Reads a form's alternatives up to a closing bracket or the end.
ReadingList Expand(std::string_view* rest,
                   const std::vector<std::string>& groups) {
  ReadingList all;
  ReadingList current(1);
  while (!rest->empty() && rest->front() != ')') {
    const char first = rest->front();
    const std::string_view item = rest->substr(
        0, first == '{' ? rest->find('}') + 1
                        : std::max<size_t>(rest->find_first_of(" (|)"), 1));
    rest->remove_prefix(item.size());
    if (first == '|') {
      all.insert(all.end(), current.begin(), current.end());
      current.assign(1, {});
    } else if (first == '(') {
      current = Concatenate(current, Expand(rest, groups));
      rest->remove_prefix(1);
    } else if (first == '{') {
      const std::string_view sayer =
          item.size() > 3 ? item.substr(3, item.size() - 4) : "";
      Reading said;
      Append(kSayers.at(sayer)(groups.at(item[1] - '0')), &said);
      current = said.empty() ? ReadingList() : Concatenate(current, {said});
    } else if (first != ' ') {
      current = Concatenate(current, OneOf({std::string(item)}));
    }
  }
  all.insert(all.end(), current.begin(), current.end());
  return all;
}

// "1½" becomes "1-1/2", and "co₂" becomes "co-2".
std::string WithPlainDigits(std::string word) {
  constexpr std::pair<std::string_view, std::string_view> kDigits[] = {
      {"½", "1/2"}, {"⅓", "1/3"}, {"⅔", "2/3"}, {"¼", "1/4"}, {"¾", "3/4"},
      {"⅕", "1/5"}, {"⅛", "1/8"}, {"⅜", "3/8"}, {"⅝", "5/8"}, {"⅞", "7/8"},
      {"₂", "2"},   {"₃", "3"},   {"₄", "4"}};
  for (const auto& [sign, plain] : kDigits) {
    for (size_t at = 0; (at = word.find(sign, at)) != std::string::npos;)
      word.replace(at, sign.size(), (at > 0 ? "-" : "") + std::string(plain));
  }
  return word;
}

ReadingList ReadInContext(WordInContext text) {
  text.word = WithPlainDigits(text.word);
  ReadingList readings;
  const auto add = [&](const ReadingList& more) {
    for (const Reading& reading : more) {
      if (!reading.empty() && readings.size() < kMostReadings &&
          std::count(readings.begin(), readings.end(), reading) == 0)
        readings.push_back(reading);
    }
  };
  bool is_known_alone = false;
  for (const FormMatch& match : MatchForms(text)) {
    std::string_view rest = match.form->readings;
    add(Expand(&rest, match.groups));
    is_known_alone |= match.form->before.empty() && match.form->after.empty();
  }
  // Digits between hyphens may be anything.
  const bool is_code =
      HasDigit(text.word) && text.word.find('-') != std::string::npos;
  if (!is_known_alone || readings.empty() || is_code) add(SayParts(text.word));
  return readings;
}

bool HasOddPunctuation(const WrittenWord& word) {
  return word.leading().find('#') != std::string_view::npos ||
         word.trailing().find_first_of("/<>") != std::string_view::npos;
}

// In lower case and without its full stop. Empty if it has none.
std::string BeforeFullStop(std::string_view text) {
  return EndsWith(text, ".") ? LowerCase(text.substr(0, text.size() - 1)) : "";
}

}  // namespace

std::vector<Reading> Readings(const std::string& word) {
  // Several readings may hold the same inner form. Unless that is remembered,
  // the work can double with each sign of a word.
  constexpr size_t kMostRemembered = 1024;
  thread_local std::map<std::string, ReadingList> remembered;
  if (const auto found = remembered.find(word); found != remembered.end())
    return found->second;
  ReadingList readings = ReadInContext({word});
  if (remembered.size() >= kMostRemembered) remembered.clear();
  return remembered[word] = std::move(readings);
}

std::vector<Reading> Readings(Span<WrittenWord> words, size_t index) {
  const WrittenWord& word = words[index];
  const WrittenWord none;
  const WrittenWord& previous = index > 0 ? words[index - 1] : none;
  const WrittenWord& next = index + 1 < words.size() ? words[index + 1] : none;
  const auto plain = [](std::string_view left, std::string_view right) {
    return WithPlainApostrophes(LowerCase(fmt::format("{} {}", left, right)));
  };
  ReadingList readings =
      ReadInContext({word.word, plain(previous.written, word.leading()),
                     plain(word.trailing(), next.written), /*has_context=*/true,
                     word.is_in_capitals(), HasOddPunctuation(word)});
  // Among other capitals, it is no sign of an abbreviation.
  if (word.is_in_capitals() && !previous.is_in_capitals() &&
      !next.is_in_capitals() && word.word.size() > 1 &&
      !Spelled(word.word).empty())
    readings.push_back(Spelled(word.word));
  return readings;
}

std::vector<std::string> UsualReading(Span<WrittenWord> words, size_t index) {
  const std::vector<Reading> readings = Readings(words, index);
  return readings.empty() ? std::vector<std::string>()
                          : WordsOfWay(Enumerate(readings, 1)[0]);
}

bool NeedsContext(std::string_view before, std::string_view field,
                  std::string_view after) {
  const bool may_be_numeral =
      field.find_first_not_of("IVXLCDM.,:") == std::string_view::npos &&
      (field.size() > 1 || after.empty());
  return may_be_numeral || HasDigit(before) || HasDigit(field) ||
         HasDigit(after);
}

Reading Spelled(std::string_view word) {
  const bool is_short_and_plain =
      !word.empty() && word.size() <= kMostSpelledLetters &&
      word.find_first_not_of("abcdefghijklmnopqrstuvwxyz") ==
          std::string_view::npos;
  return is_short_and_plain ? SayLetters(std::string(word))[0] : Reading();
}

bool IsAbbreviation(std::string_view word) {
  return IsTitle(word) || (word.size() > 2 && word[word.size() - 2] == '.');
}

bool EndsInAbbreviation(std::string_view text) {
  return IsAbbreviation(BeforeFullStop(text));
}

bool EndsInTitle(std::string_view text) {
  return IsTitle(BeforeFullStop(text));
}

std::vector<std::string> SplitIntoParts(std::string_view word,
                                        bool keeps_punctuation) {
  std::vector<std::string> parts;
  CharacterKind previous = CharacterKind::kPunctuation;
  const std::u32string characters = ToCodePoints(word);
  const std::vector<CharacterKind> kinds = KindsOf(characters);
  for (size_t i = 0; i < characters.size(); ++i) {
    const char32_t character = characters[i];
    const CharacterKind kind =
        character == U'\'' && previous == CharacterKind::kLetter ? previous
                                                                 : kinds[i];
    if (kind != CharacterKind::kPunctuation || keeps_punctuation) {
      if (kind != previous || kind == CharacterKind::kSign ||
          kind == CharacterKind::kPunctuation)
        parts.emplace_back();
      parts.back() += ToUtf8({&character, 1});
    }
    previous = kind;
  }
  return parts;
}

}  // namespace lexivox
