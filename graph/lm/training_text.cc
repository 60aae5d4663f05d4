#include "graph/lm/training_text.h"

#include <algorithm>
#include <numeric>

#include "base/text_reader.h"
#include "base/unicode.h"
#include "graph/text/book_layout.h"
#include "graph/text/spoken_forms.h"
#include "graph/text/written_text.h"

namespace lexivox {

TrainingText::TrainingText(bool keeps_written_forms)
    : keeps_written_forms_(keeps_written_forms), field_tokens_(fields_.size()) {
  vocabulary_.Add(kSentenceStart);
  vocabulary_.Add(kSentenceEnd);
}

Span<WordId> TrainingText::TokensOfField(std::string_view field) {
  const WordId id = fields_.Add(field);
  if (id < field_tokens_.size()) return field_tokens_[id];
  std::vector<WordId>& tokens = field_tokens_.emplace_back();
  const std::string folded = FoldCase(field);
  if (folded == kSentenceStart || folded == kSentenceEnd)
    return tokens = {kEnd};
  if (folded == kUnknownWord) return tokens = {vocabulary_.Add(folded)};
  const std::vector<WrittenWord> words = SplitProse(field);
  for (const WrittenWord& word : words) {
    for (const std::string& spoken :
         keeps_written_forms_ ? std::vector{word.word} : SpokenWords(word.word))
      tokens.push_back(vocabulary_.Add(spoken));
    if (word.ends_sentence) tokens.push_back(kEnd);
  }
  if (words.empty() && field.find_first_of(".!?") != std::string_view::npos)
    tokens.push_back(kEnd);
  return tokens;
}

void TrainingText::AddToken(WordId token) {
  if (tokens_.empty() || tokens_.back() == kEnd) {
    if (token == kEnd) return;
    tokens_.push_back(kStart);
  }
  tokens_.push_back(token);
}

void TrainingText::AddProse(std::string_view text, const std::string& name) {
  const size_t old_size = tokens_.size();
  const Passages passages = SplitIntoPassages(text);
  for (const std::string_view passage : passages.texts) {
    const std::vector<std::string_view> fields = SplitFields(passage);
    for (size_t i = 0; i < fields.size(); ++i) {
      // In a book, '"Stop!" he said' is one sentence.
      const bool goes_on = passages.is_wrapped && i + 1 < fields.size() &&
                           fields[i].back() != '.' && fields[i + 1][0] >= 'a' &&
                           fields[i + 1][0] <= 'z';
      for (const WordId token : TokensOfField(fields[i])) {
        if (token != kEnd || !goes_on) AddToken(token);
      }
    }
    AddToken(kEnd);
  }
  if (tokens_.size() == old_size)
    Fail("{}: holds no words; give plain text", name);
  if (tokens_.size() > UINT32_MAX)
    Fail("{}: takes the texts past the limit of 2^32 words; train on fewer",
         name);
}

void TrainingText::AddSentence(Span<std::string> words) {
  for (const std::string& word : words) AddToken(vocabulary_.Add(word));
  AddToken(kEnd);
}

void TrainingText::LimitVocabulary(size_t max_words) {
  std::vector<WordId> ranked(vocabulary_.size() - kEnd - 1);
  if (ranked.size() <= max_words) return;
  std::vector<uint32_t> counts(vocabulary_.size());
  for (const WordId token : tokens_) ++counts[token];
  std::iota(ranked.begin(), ranked.end(), kEnd + 1);
  std::stable_sort(ranked.begin(), ranked.end(),
                   [&](WordId a, WordId b) { return counts[a] > counts[b]; });
  TrainingText limited(keeps_written_forms_);
  std::vector<WordId> new_ids = {kNoLabel, kStart, kEnd};
  new_ids.resize(vocabulary_.size(), kNoLabel);
  for (size_t i = 0; i < max_words; ++i)
    new_ids[ranked[i]] = limited.vocabulary_.Add(vocabulary_[ranked[i]]);
  for (WordId& token : tokens_) token = new_ids[token];
  limited.tokens_ = std::move(tokens_);
  *this = std::move(limited);
}

}  // namespace lexivox
