#include "graph/text/form_matcher.h"

#include <algorithm>
#include <map>
#include <mutex>
#include <optional>
#include <regex>

#include "base/text_reader.h"

namespace lexivox {
namespace {

// The matcher recurses for each byte.
constexpr size_t kLongestFormBytes = 200;
constexpr size_t kMostContextBytes = 40;

// Most texts need few of the expressions, so each is compiled at its first use.
class Pattern {
 public:
  // Appends its groups.
  bool Matches(const std::string& expression, const std::string& text,
               std::vector<std::string>* groups) const {
    std::call_once(once_, [&] { compiled_.emplace(expression); });
    std::smatch match;
    if (!std::regex_match(text, match, *compiled_)) return false;
    groups->insert(groups->end(), match.begin() + 1, match.end());
    return true;
  }

 private:
  mutable std::once_flag once_;
  mutable std::optional<std::regex> compiled_;
};

struct FormIndex {
  struct Patterns {
    Pattern word;
    Pattern before;
    Pattern after;
  };

  FormIndex() : patterns(EnglishForms().size()) {
    for (size_t row = 0; row < EnglishForms().size(); ++row) {
      std::string_view word = EnglishForms()[row].word;
      if (word.front() == '(' && word.back() == ')')
        word = word.substr(1, word.size() - 2);
      if (word.find_first_of("\\.[(?+*") != std::string_view::npos) {
        unlisted.push_back(row);
        continue;
      }
      for (const std::string_view each : SplitAt(word, '|'))
        rows_of_word[each].push_back(row);
    }
  }

  std::vector<Patterns> patterns;
  std::map<std::string_view, std::vector<size_t>> rows_of_word;
  std::vector<size_t> unlisted;
};

const FormIndex& Index() {
  static const FormIndex kIndex;
  return kIndex;
}

// An ordinary word can match only the rows that list it.
std::vector<size_t> CandidateRows(const WordInContext& text) {
  std::vector<size_t> rows;
  if (const auto listed = Index().rows_of_word.find(text.word);
      listed != Index().rows_of_word.end())
    rows = listed->second;
  const std::string stem = text.word.substr(0, text.word.find('\''));
  const bool is_ordinary =
      text.word.find_first_not_of("abcdefghijklmnopqrstuvwxyz'") ==
          std::string::npos &&
      stem.find_first_not_of("ivxlcdm") != std::string::npos &&
      !text.has_odd_punctuation;
  if (is_ordinary || text.word.size() > kLongestFormBytes) return rows;
  rows.insert(rows.end(), Index().unlisted.begin(), Index().unlisted.end());
  std::sort(rows.begin(), rows.end());
  return rows;
}

}  // namespace

std::vector<FormMatch> MatchForms(const WordInContext& text) {
  std::vector<FormMatch> matches;
  const std::string before = text.before.substr(
      text.before.size() - std::min(text.before.size(), kMostContextBytes));
  const std::string after = text.after.substr(0, kMostContextBytes);
  for (const size_t row : CandidateRows(text)) {
    const WrittenForm& form = EnglishForms()[row];
    const bool needs_context = !form.before.empty() || !form.after.empty();
    if ((form.needs_capitals && !text.is_in_capitals) ||
        (needs_context && !text.has_context))
      continue;
    const FormIndex::Patterns& patterns = Index().patterns[row];
    std::vector<std::string> groups = {text.word};
    if (patterns.word.Matches(form.word, text.word, &groups) &&
        (form.before.empty() ||
         patterns.before.Matches(".*" + form.before, before, &groups)) &&
        (form.after.empty() ||
         patterns.after.Matches(form.after + ".*", after, &groups)))
      matches.push_back({&form, std::move(groups)});
  }
  return matches;
}

bool IsListedWord(std::string_view word) {
  return Index().rows_of_word.count(word) != 0;
}

}  // namespace lexivox
