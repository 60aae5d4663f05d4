#include "decoder/writing/written_forms.h"

#include <algorithm>

#include "base/affixes.h"
#include "base/unicode.h"
#include "decoder/writing/american_spelling.h"

namespace lexivox {
namespace {

// Dictionaries write a letter's name as "b" or "b.".
bool IsLetterName(std::string_view word) {
  return !word.empty() && word[0] >= 'a' && word[0] <= 'z' &&
         (word.size() == 1 || word.substr(1) == ".");
}

std::string InCapitals(std::string letters) {
  for (char& letter : letters) letter = static_cast<char>(letter - 'a' + 'A');
  return letters;
}

class FormChooser {
 public:
  FormChooser(Span<std::string> words, Span<Punctuator::Verdict> verdicts,
              const KnownWords& table)
      : words_(words), verdicts_(verdicts), table_(table) {}

  std::vector<WrittenRun> Choose() const {
    std::vector<WrittenRun> runs;
    for (size_t first = 0; first < words_.size();) {
      WrittenRun run = WriteNumeral(words_, first);
      if (run.num_words == 0) run = Acronym(first);
      const size_t end = first + std::max<size_t>(run.num_words, 1);
      if (!run.text.empty()) runs.push_back(run);
      for (; run.text.empty() && first < end; ++first)
        runs.push_back({1, OfWord(first)});
      first = end;
    }
    return runs;
  }

 private:
  // "A" and "I" may be words, unless they are part of an acronym that is known.
  WrittenRun Acronym(size_t first) const {
    constexpr size_t kMostLetters = 40;
    std::string letters;
    std::string ending;
    for (size_t i = first;
         i < words_.size() && letters.size() < kMostLetters && ending.empty();
         ++i) {
      const size_t size =
          words_[i].size() - (EndsWith(words_[i], "'s") ? 2 : 0);
      if (!IsLetterName(words_[i].substr(0, size))) break;
      letters += words_[i][0];
      ending = words_[i].substr(size);
    }
    // No article stands before "I".
    if (letters == "ai") return {2, "AI" + ending};
    const auto may_be_word = [&](size_t i) {
      return words_[first + i] == "a" || words_[first + i] == "i";
    };
    const auto is_known = [&](size_t from) {
      return !table_.WithCapitals(letters.substr(from)).empty();
    };
    while (letters.size() > 1 && may_be_word(letters.size() - 1) &&
           !is_known(0))
      letters.pop_back();
    if (letters.size() < 2) return {};
    const bool is_stutter =
        letters.find_first_not_of(letters[0]) == std::string::npos;
    if (may_be_word(0) &&
        (is_stutter || !is_known(0) || !verdicts_[first].has_capitals ||
         (letters[0] == 'a' && is_known(1))))
      return {};
    return {letters.size(),
            (is_known(0) ? std::string(table_.WithCapitals(letters))
                         : InCapitals(letters)) +
                ending};
  }

  // "My doctor Tuesday" has no title.
  bool IsBeforeName(size_t index) const {
    for (const char* article :
         {"a", "the", "my", "your", "his", "our", "their"}) {
      if (index > 0 && words_[index - 1] == article) return false;
    }
    return index + 1 < words_.size() && verdicts_[index + 1].has_capitals &&
           verdicts_[index].mark == Mark::kNone && !IsI(words_[index + 1]);
  }

  static bool IsI(std::string_view word) {
    return word == "i" || StartsWith(word, "i'");
  }

  std::string OfWord(size_t index) const {
    const std::string& word = words_[index];
    if (word == "mr" || word == "mr." ||
        (word == "mister" && verdicts_[index].mark == Mark::kNone))
      return "Mr.";
    if (word == "mrs" || word == "mrs.") return "Mrs.";
    for (const auto& [spoken, written] : {std::pair("missus", "Mrs."),
                                          {"ms", "Ms."},
                                          {"ms.", "Ms."},
                                          {"doctor", "Dr."},
                                          {"dr", "Dr."},
                                          {"dr.", "Dr."}}) {
      if (word == spoken && IsBeforeName(index)) return written;
    }
    if (IsLetterName(word) && word != "a") return InCapitals(word.substr(0, 1));
    if (IsI(word)) return Capitalized(word);
    if (!verdicts_[index].has_capitals) return InAmericanSpelling(word);
    const std::string_view known = table_.WithCapitals(word);
    return known.empty() ? Capitalized(word) : std::string(known);
  }

  Span<std::string> words_;
  Span<Punctuator::Verdict> verdicts_;
  const KnownWords& table_;
};

}  // namespace

std::vector<WrittenRun> ChooseWrittenForms(Span<std::string> words,
                                           Span<Punctuator::Verdict> verdicts,
                                           const KnownWords& table) {
  return FormChooser(words, verdicts, table).Choose();
}

}  // namespace lexivox
