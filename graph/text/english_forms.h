#ifndef LEXIVOX_GRAPH_TEXT_ENGLISH_FORMS_H_
#define LEXIVOX_GRAPH_TEXT_ENGLISH_FORMS_H_

// The tables of how English is written and said. To teach Lexivox a form, add a
// row to english_forms.cc and a line to tests/graph/spoken_forms_test.cc.

#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace lexivox {

// A word gets the readings of every form that it matches, in the order of the
// table. The first is the one that `lm train` counts.
struct WrittenForm {
  // A regular expression for the whole word, in lower case and without the
  // punctuation around it.
  std::string word;
  // Alternatives have | between them, and ( ) around them if they are a part.
  // {1} is any reading of the first group, and {0} of the word by itself. The
  // groups of `before` and `after` follow those of `word`. {1:ordinal} and the
  // like name a way of saying it; see kSayers in spoken_forms.cc.
  std::string readings;
  // Regular expressions for the end of the text before the word, and for the
  // start of that after it. Each reaches as far as the neighbouring word.
  std::string before = {};
  std::string after = {};
  bool needs_capitals = false;
};

const std::vector<WrittenForm>& EnglishForms();

struct UnitName {
  std::string one;
  std::string many;
};

// Of measures and currencies, by symbol in lower case.
const std::multimap<std::string, UnitName>& EnglishUnits();
// From 1 to 12.
std::string EnglishMonth(int number);
// Whether it stands before a name, so that its full stop seldom ends a
// sentence.
bool IsTitle(std::string_view word);

}  // namespace lexivox

#endif  // LEXIVOX_GRAPH_TEXT_ENGLISH_FORMS_H_
