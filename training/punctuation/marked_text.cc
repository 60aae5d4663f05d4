#include "training/punctuation/marked_text.h"

#include <algorithm>
#include <numeric>
#include <utility>

#include "base/text_reader.h"
#include "base/unicode.h"
#include "graph/text/book_layout.h"
#include "graph/text/spoken_forms.h"
#include "graph/text/written_text.h"

namespace lexivox {
namespace {

Mark MarkOf(std::string_view signs, bool ends_sentence) {
  if (signs.find('?') != std::string_view::npos) return Mark::kQuestion;
  if (ends_sentence) return Mark::kFullStop;
  for (const std::string_view sign : {",", ";", ":", "--", "–", "—"}) {
    if (signs.find(sign) != std::string_view::npos) return Mark::kComma;
  }
  return Mark::kNone;
}

}  // namespace

MarkedText::Field MarkedText::ReadField(std::string_view text) {
  Field field;
  const std::vector<WrittenWord> words = SplitProse(text);
  if (words.empty()) field.mark = MarkOf(text, text[0] == '.');
  for (size_t i = 0; i < words.size(); ++i) {
    const WrittenWord& word = words[i];
    const std::string spelling = WithPlainApostrophes(
        word.written.substr(word.word_begin, word.word_end - word.word_begin));
    const std::vector<std::string> spoken = UsualReading(words, i);
    const std::vector<std::string_view> parts = SplitAt(spelling, '-');
    for (size_t k = 0; k < spoken.size(); ++k) {
      const std::string_view part =
          parts.size() == spoken.size() ? parts[k] : spelling;
      const bool has_capitals = !HasDigit(part) && LowerCase(part) != part;
      field.tokens.push_back({vocabulary_.Add(spoken[k]), Mark::kNone,
                              has_capitals, false, false});
      field.spellings.emplace_back(
          has_capitals && LowerCase(part) == spoken[k] ? part : "");
    }
    if (!spoken.empty())
      field.tokens.back().mark = MarkOf(word.trailing(), word.ends_sentence);
  }
  return field;
}

void MarkedText::AddProse(std::string_view text) {
  for (const std::string_view passage : SplitIntoPassages(text).texts) {
    const size_t first = tokens_.size();
    for (const std::string_view written : SplitFields(passage)) {
      const WordId id = field_texts_.Add(written);
      if (id == fields_.size()) fields_.push_back(ReadField(written));
      Field& field = fields_[id];
      const bool is_first = tokens_.size() == first;
      if (!is_first)
        tokens_.back().mark = std::max(tokens_.back().mark, field.mark);
      if (field.tokens.empty()) continue;
      const bool begins_sentence =
          is_first || tokens_.back().mark > Mark::kComma || written[0] == '"' ||
          StartsWith(written, "“");
      field.num_within_sentence += begins_sentence ? 0 : 1;
      tokens_.insert(tokens_.end(), field.tokens.begin(), field.tokens.end());
      tokens_[tokens_.size() - field.tokens.size()].begins_sentence =
          begins_sentence;
    }
    if (tokens_.size() > first)
      tokens_.back().is_cut_off = tokens_.back().mark <= Mark::kComma;
  }
}

std::vector<bool> MarkedText::FindNames() const {
  std::vector<int64_t> leads(vocabulary_.size());
  for (const Token& token : tokens_) {
    if (!token.begins_sentence)
      leads[token.word] += token.has_capitals ? 1 : -1;
  }
  std::vector<bool> is_name;
  for (const int64_t lead : leads) is_name.push_back(lead > 0);
  return is_name;
}

KnownWords MarkedText::MakeTable(size_t num_own_rows) const {
  std::vector<uint32_t> counts(vocabulary_.size());
  for (const Token& token : tokens_) ++counts[token.word];
  std::vector<std::map<std::string, uint32_t>> spellings(counts.size());
  for (const Field& field : fields_) {
    for (size_t i = 0; i < field.tokens.size(); ++i) {
      if (!field.spellings[i].empty() && field.num_within_sentence > 0)
        spellings[field.tokens[i].word][field.spellings[i]] +=
            field.num_within_sentence;
    }
  }
  std::vector<WordId> ranked(counts.size());
  std::iota(ranked.begin(), ranked.end(), 0);
  std::stable_sort(ranked.begin(), ranked.end(),
                   [&](WordId a, WordId b) { return counts[a] > counts[b]; });
  const std::vector<bool> is_name = FindNames();
  std::map<std::string, std::pair<std::string, uint32_t>> entries;
  // Words that come once teach the row of the unknown ones.
  for (size_t rank = 0; rank < ranked.size() && counts[ranked[rank]] > 1;
       ++rank) {
    const WordId word = ranked[rank];
    const auto usual = std::max_element(
        spellings[word].begin(), spellings[word].end(),
        [](const auto& a, const auto& b) { return a.second < b.second; });
    // A word that is shouted now and then is no acronym.
    const bool is_special = usual != spellings[word].end() && is_name[word] &&
                            usual->first != Capitalized(vocabulary_[word]);
    entries[vocabulary_[word]] = {is_special ? usual->first : "",
                                  rank < num_own_rows
                                      ? KnownWords::kFirstOwnRow + rank
                                  : is_name[word] ? KnownWords::kRareNameRow
                                                  : KnownWords::kRareWordRow};
  }
  std::vector<std::string> words;
  std::vector<std::string> capitals;
  std::vector<uint32_t> rows;
  for (const auto& [word, entry] : entries) {
    words.push_back(word);
    capitals.push_back(entry.first);
    rows.push_back(entry.second);
  }
  return {StringTable(words), StringTable(capitals), std::move(rows)};
}

}  // namespace lexivox
