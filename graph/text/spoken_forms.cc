#include "graph/text/spoken_forms.h"

#include <map>

#include "base/text_reader.h"
#include "base/unicode.h"
#include "graph/text/english_numbers.h"

namespace lexivox {
namespace {

using FormTable = std::map<std::string_view, std::vector<std::string>>;

// These stand before a name, so their full stop seldom ends a sentence. One
// with no reading is a word of its own.
const FormTable& Titles() {
  static const FormTable kTitles = {
      {"capt", {"captain"}},     {"dr", {"doctor", "drive"}},
      {"lieut", {"lieutenant"}}, {"lt", {"lieutenant"}},
      {"messrs", {"messieurs"}}, {"mlle", {"mademoiselle"}},
      {"mme", {"madame"}},       {"mr", {"mister"}},
      {"mrs", {"missus"}},       {"ms", {}},
      {"mt", {"mount"}},         {"prof", {"professor"}},
      {"sgt", {"sergeant"}},     {"st", {"saint", "street"}},
      {"vs", {"versus"}}};
  return kTitles;
}

const FormTable& OtherForms() {
  static const FormTable kForms = {
      {"&c", {"et cetera"}},       {"esq", {"esquire"}},
      {"etc", {"et cetera"}},      {"good-by", {"goodbye"}},
      {"good-bye", {"goodbye"}},   {"jr", {"junior"}},
      {"sr", {"senior"}},          {"to-day", {"today"}},
      {"to-morrow", {"tomorrow"}}, {"to-night", {"tonight"}}};
  return kForms;
}

}  // namespace

std::vector<std::string> Readings(std::string_view word) {
  for (const FormTable* table : {&Titles(), &OtherForms()}) {
    if (const auto entry = table->find(word); entry != table->end())
      return entry->second;
  }
  return SpellNumber(word);
}

bool IsAbbreviation(std::string_view word) {
  return Titles().count(word) != 0 ||
         (word.size() > 2 && word[word.size() - 2] == '.');
}

std::vector<std::string> SplitIntoParts(std::string_view word) {
  std::vector<std::string> parts;
  CharacterKind previous = CharacterKind::kPunctuation;
  const std::u32string characters = ToCodePoints(word);
  const std::vector<CharacterKind> kinds = KindsOf(characters);
  for (size_t i = 0; i < characters.size(); ++i) {
    const char32_t character = characters[i];
    const CharacterKind kind =
        character == U'\'' && previous == CharacterKind::kLetter ? previous
                                                                 : kinds[i];
    if (kind != CharacterKind::kPunctuation) {
      if (kind != previous || kind == CharacterKind::kSign)
        parts.emplace_back();
      parts.back() += ToUtf8({&character, 1});
    }
    previous = kind;
  }
  return parts;
}

std::vector<std::string> SpokenWords(std::string_view word) {
  if (const std::vector<std::string> readings = Readings(word);
      !readings.empty()) {
    const std::vector<std::string_view> words = SplitFields(readings[0]);
    return {words.begin(), words.end()};
  }
  std::vector<std::string> parts = SplitIntoParts(word);
  if (parts.size() == 1 && parts[0] == word) return parts;
  // "21st-century" keeps its ordinal whole.
  if (const std::vector<std::string_view> pieces = SplitAt(word, '-');
      pieces.size() > 1)
    parts.assign(pieces.begin(), pieces.end());
  std::vector<std::string> words;
  for (const std::string& part : parts) {
    for (std::string& spoken : SpokenWords(part))
      words.push_back(std::move(spoken));
  }
  return words;
}

}  // namespace lexivox
