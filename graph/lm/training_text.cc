#include "graph/lm/training_text.h"

#include <algorithm>
#include <numeric>

#include "base/text_reader.h"
#include "base/unicode.h"
#include "graph/text/book_layout.h"
#include "graph/text/spoken_forms.h"
#include "graph/text/written_text.h"

namespace lexivox {
namespace {

// Old books print "cæsar" and "manœuvre".
std::string WithoutLigatures(std::string_view word) {
  std::u32string plain;
  for (const char32_t letter : ToCodePoints(word)) {
    if (letter == U'æ' || letter == U'œ') {
      plain += letter == U'æ' ? U"ae" : U"oe";
    } else {
      plain += letter;
    }
  }
  return ToUtf8(plain);
}

}  // namespace

TrainingText::TrainingText(bool keeps_written_forms)
    : keeps_written_forms_(keeps_written_forms), fields_(field_texts_.size()) {
  vocabulary_.Add(kSentenceStart);
  vocabulary_.Add(kSentenceEnd);
}

TrainingText::Field TrainingText::ReadField(std::string_view before,
                                            std::string_view text,
                                            std::string_view after) {
  const std::string folded = WithPlainApostrophes(LowerCase(text));
  if (folded == kSentenceStart || folded == kSentenceEnd) return {{kEnd}};
  if (folded == kUnknownWord) return {{vocabulary_.Add(folded)}};
  Field field;
  const std::vector<WrittenWord> words = SplitProse(text);
  const std::vector<WrittenWord> context =
      before.empty() && after.empty()
          ? words
          : SplitProse(fmt::format("{} {} {}", before, text, after));
  const size_t first = SplitProse(before).size();
  for (size_t i = first; i < first + words.size(); ++i) {
    for (const std::string& spoken : keeps_written_forms_
                                         ? std::vector{context[i].word}
                                         : UsualReading(context, i))
      field.tokens.push_back(vocabulary_.Add(spoken));
    if (context[i].ends_sentence) field.tokens.push_back(kEnd);
  }
  if (words.empty() && text.find_first_of(".!?") != std::string_view::npos)
    field.tokens.push_back(kEnd);
  field.is_clipped = words.size() == 1 && !field.tokens.empty() &&
                     (folded.find('\'' + words[0].word) != std::string::npos ||
                      folded.find(words[0].word + '\'') != std::string::npos);
  return field;
}

Span<WordId> TrainingText::CountField(Span<std::string_view> fields,
                                      size_t index) {
  const std::string_view text = fields[index];
  const std::string_view before = index > 0 ? fields[index - 1] : "";
  const std::string_view after =
      index + 1 < fields.size() ? fields[index + 1] : "";
  const bool needs_context =
      !keeps_written_forms_ && NeedsContext(before, text, after);
  const WordId id =
      needs_context
          ? field_texts_.Add(fmt::format("{} {} {}", before, text, after))
          : field_texts_.Add(text);
  if (id == fields_.size())
    fields_.push_back(needs_context ? ReadField(before, text, after)
                                    : ReadField("", text, ""));
  ++fields_[id].count;
  return fields_[id].tokens;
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
  const std::string turkish = UsesDotlessI(text) ? WithDotlessI(text) : "";
  const Passages passages = SplitIntoPassages(turkish.empty() ? text : turkish);
  for (const std::string_view passage : passages.texts) {
    const std::vector<std::string_view> fields = SplitFields(passage);
    for (size_t i = 0; i < fields.size(); ++i) {
      // In a book, '"Stop!" he said' is one sentence.
      const bool goes_on = passages.is_wrapped && i + 1 < fields.size() &&
                           fields[i].back() != '.' && fields[i + 1][0] >= 'a' &&
                           fields[i + 1][0] <= 'z';
      for (const WordId token : CountField(fields, i)) {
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

void TrainingText::MergeLigatures() {
  std::vector<WordId> plain_ids(vocabulary_.size());
  for (WordId word = 0; word < plain_ids.size(); ++word)
    plain_ids[word] = vocabulary_.Find(WithoutLigatures(vocabulary_[word]));
  for (WordId& token : tokens_)
    token = plain_ids[token] == kNoLabel ? token : plain_ids[token];
}

void TrainingText::LimitVocabulary(size_t max_words) {
  std::vector<WordId> ranked(vocabulary_.size() - kEnd - 1);
  if (ranked.size() <= max_words) return;
  if (!keeps_written_forms_) MergeLigatures();
  std::vector<uint32_t> counts(vocabulary_.size());
  for (const WordId token : tokens_) ++counts[token];
  std::vector<uint32_t> clipped_counts(counts.size());
  for (const Field& field : fields_) {
    if (field.is_clipped) clipped_counts[field.tokens[0]] += field.count;
  }
  for (size_t word = 0; word < counts.size(); ++word) {
    if (clipped_counts[word] > counts[word] / 2) counts[word] = 0;
  }
  std::iota(ranked.begin(), ranked.end(), kEnd + 1);
  std::stable_sort(ranked.begin(), ranked.end(),
                   [&](WordId a, WordId b) { return counts[a] > counts[b]; });
  TrainingText limited(keeps_written_forms_);
  std::vector<WordId> new_ids = {kNoLabel, kStart, kEnd};
  new_ids.resize(vocabulary_.size(), kNoLabel);
  std::vector<bool> is_used(vocabulary_.size());
  for (const WordId token : tokens_) is_used[token] = true;
  for (const WordId word : ranked) {
    if (is_used[word] && limited.vocabulary_.size() - kEnd - 1 < max_words)
      new_ids[word] = limited.vocabulary_.Add(vocabulary_[word]);
  }
  for (WordId& token : tokens_) token = new_ids[token];
  limited.tokens_ = std::move(tokens_);
  *this = std::move(limited);
}

}  // namespace lexivox
