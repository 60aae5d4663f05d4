#include "decoder/alignment/transcript.h"

#include <algorithm>
#include <map>

#include "graph/text/written_text.h"
#include "graph/vocabulary.h"

namespace lexivox {
namespace {

// More than an utterance holds, and the longest passage that can be skipped.
constexpr size_t kWindowTokens = 1000;
// Within an utterance a skip reaches this far; in a pause, across the window.
constexpr size_t kNearTokens = 60;
// A reader may leave out fewer words than this. After other speech, any near
// word may follow.
constexpr size_t kWordsSkippedInReading = 3;
// Text without punctuation may have a sentence end anywhere.
constexpr size_t kLongSentenceTokens = 50;

// In language-model nats.
constexpr float kSkipSentenceCost = 6;
constexpr float kSkipWordCost = 10;
constexpr float kSkipCostForEachToken = 0.003F;
constexpr float kOtherSpeechCost = 8;
constexpr float kOtherSpeechInSentenceCost = 11;
constexpr float kOtherPhoneCost = 4.5F;
constexpr float kStopInSentenceCost = 3;
// Other speech often stands in for a word or two of the text.
constexpr float kResumeCostForEachToken = 3;

// A position has two states: one for reading, and one for other speech.
GrammarState ReadingState(size_t offset) { return 2 * offset; }
GrammarState StrayingState(size_t offset) { return 2 * offset + 1; }

}  // namespace

Transcript::Transcript(TextReader* reader, float misreading_weight)
    : misreading_weight_(misreading_weight) {
  Vocabulary words;
  words.Add(kUnknownWord);
  while (reader->NextLine()) {
    bool starts_sentence = true;
    for (const WrittenWord& word : SplitProse(reader->line())) {
      tokens_.push_back({word.written, words.Add(word.word),
                         reader->line_number(),
                         std::exchange(starts_sentence, word.ends_sentence)});
    }
  }
  if (tokens_.empty())
    Fail("{}: holds no words; give the text that is spoken", reader->name());
  for (size_t end = 1; end <= tokens_.size(); ++end) {
    if (end == tokens_.size() || tokens_[end].starts_sentence)
      sentence_lengths_.resize(end, end - sentence_lengths_.size());
  }
  words_ = words.ToTable();
}

bool Transcript::IsInLongSentence(size_t token) const {
  return sentence_lengths_[token] > kLongSentenceTokens;
}

// The arcs that read a token, going on from the position `from`.
void Transcript::AddReadings(size_t first_token, size_t end_token, size_t from,
                             bool is_straying,
                             Grammar::Builder* builder) const {
  const size_t reach =
      from == first_token ? end_token : std::min(from + kNearTokens, end_token);
  for (size_t token = from; token < reach; ++token) {
    float skip_cost = 0;
    if (token > from) {
      const bool is_near = is_straying ||
                           token < from + kWordsSkippedInReading ||
                           from == first_token || IsInLongSentence(token);
      if (!tokens_[token].starts_sentence && !is_near) continue;
      skip_cost = (tokens_[token].starts_sentence
                       ? kSkipSentenceCost
                       : misreading_weight_ * kSkipWordCost) +
                  kSkipCostForEachToken * static_cast<float>(token - from);
      if (is_straying)
        skip_cost = std::min(skip_cost, kResumeCostForEachToken *
                                            static_cast<float>(token - from));
    }
    builder->AddArc(tokens_[token].word, skip_cost,
                    ReadingState(token + 1 - first_token));
  }
}

Transcript::Window Transcript::WindowAt(size_t first_token) const {
  const size_t end_token =
      std::min(first_token + kWindowTokens, tokens_.size());
  Grammar::Builder builder;
  for (size_t position = first_token; position <= end_token; ++position) {
    const bool is_between_sentences =
        position == tokens_.size() || tokens_[position].starts_sentence;
    const GrammarState straying = StrayingState(position - first_token);
    builder.AddState();
    builder.SetFinal(is_between_sentences ? 0 : kStopInSentenceCost);
    builder.AddArc(kOtherSpeech,
                   is_between_sentences || position == first_token
                       ? kOtherSpeechCost
                       : misreading_weight_ * kOtherSpeechInSentenceCost,
                   straying);
    AddReadings(first_token, end_token, position, /*is_straying=*/false,
                &builder);

    builder.AddState();
    builder.SetFinal(0);
    builder.AddArc(kOtherSpeech, kOtherPhoneCost, straying);
    AddReadings(first_token, end_token, position, /*is_straying=*/true,
                &builder);
  }
  return {builder.Build(0), first_token};
}

std::vector<std::optional<size_t>> Transcript::Match(
    const Window& window, const std::vector<WordId>& words) {
  const std::vector<GrammarState> states =
      window.grammar.BestPath(words).states;
  std::vector<std::optional<size_t>> tokens(words.size());
  for (size_t i = 0; i < states.size(); ++i) {
    if (words[i] != kOtherSpeech)
      tokens[i] = window.first_token + states[i] / 2 - 1;
  }
  return tokens;
}

}  // namespace lexivox
