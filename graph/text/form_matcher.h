#ifndef LEXIVOX_GRAPH_TEXT_FORM_MATCHER_H_
#define LEXIVOX_GRAPH_TEXT_FORM_MATCHER_H_

#include <string>
#include <string_view>
#include <vector>

#include "graph/text/english_forms.h"

namespace lexivox {

// A word and the text on each side of it, in lower case.
struct WordInContext {
  std::string word;
  std::string before = {};
  std::string after = {};
  bool has_context = false;
  bool is_in_capitals = false;
  bool has_odd_punctuation = false;  // Which may stand for a word, as # does.
};

struct FormMatch {
  const WrittenForm* form;
  std::vector<std::string> groups;  // From 0, the whole word.
};

// The rows of EnglishForms() that fit, in order.
std::vector<FormMatch> MatchForms(const WordInContext& text);

// Whether a row names this very word, as those of abbreviations and units do.
bool IsListedWord(std::string_view word);

}  // namespace lexivox

#endif  // LEXIVOX_GRAPH_TEXT_FORM_MATCHER_H_
