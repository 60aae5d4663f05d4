#include "decoder/alignment/text_grammars.h"

#include <algorithm>

#include "graph/lm/estimation.h"

namespace lexivox {
namespace {

// In language-model nats.
constexpr float kSkipCost = 6;
// For each end of a skip or of other speech that is within a sentence.
constexpr float kMisreadingCost = 3.5F;
constexpr float kOtherSpeechCost = 11;
constexpr float kOtherSpeechCostInFaultyText = 4;
constexpr float kOtherPhoneCost = 5;
// Of a word that cannot be pronounced. Any less, and it takes its neighbours'.
constexpr float kUnknownPhoneCost = 3;
// For each free phone in the trigram model.
constexpr float kWayOutCost = 4.5F;
// Other speech often stands in for a word or two of the text.
constexpr float kReplacedTokenCost = 2;
constexpr float kAsideCost = 9;
constexpr float kUnusualWayCost = 1;
constexpr float kSkipCostForEachToken = 0.003F;
// A longer skip must start or end this near an end of the tokens.
constexpr size_t kNearTokens = 60;

struct WordArc {
  WordId word;
  float cost;
  AcceptorState next;
};

// A position has two states: one for reading, and one for other speech. Those
// within tokens follow.
AcceptorState ReadingState(size_t position) { return 2 * position; }
AcceptorState StrayingState(size_t position) { return 2 * position + 1; }

class ReadingDraft {
 public:
  ReadingDraft(const Transcript& transcript, std::vector<size_t> tokens,
               float misreading_weight, bool is_faulty)
      : transcript_(transcript),
        tokens_(std::move(tokens)),
        misreading_cost_(is_faulty ? 0 : misreading_weight * kMisreadingCost),
        other_speech_cost_(is_faulty ? kOtherSpeechCostInFaultyText
                                     : kOtherSpeechCost),
        arcs_(ReadingState(tokens_.size() + 1)),
        token_before_(arcs_.size()) {
    for (size_t position = 0; position < tokens_.size(); ++position) {
      num_spoken_before_.push_back(num_spoken_before_.back() +
                                   (IsAside(position) ? 0 : 1));
      entries_.push_back(AddToken(position));
    }
  }

  const std::vector<size_t>& token_before() const { return token_before_; }

  Acceptor Build() const {
    Acceptor::Builder builder;
    for (size_t position = 0; position <= tokens_.size(); ++position) {
      AddPosition(position, /*is_straying=*/false, &builder);
      AddPosition(position, /*is_straying=*/true, &builder);
    }
    for (size_t state = ReadingState(tokens_.size() + 1); state < arcs_.size();
         ++state) {
      builder.AddState();
      for (const WordArc& arc : arcs_[state])
        builder.AddArc(arc.word, arc.cost, arc.next);
    }
    return builder.Build(0);
  }

 private:
  bool IsAside(size_t position) const {
    return transcript_.place(tokens_[position]).is_aside;
  }

  float MisreadingCost(size_t position) const {
    const size_t token = position < tokens_.size() ? tokens_[position]
                         : tokens_.empty()         ? transcript_.num_tokens()
                                                   : tokens_.back() + 1;
    return token == transcript_.num_tokens() ||
                   transcript_.place(token).starts_sentence
               ? 0
               : misreading_cost_;
  }

  float SkipCost(size_t from, size_t to, bool is_straying) const {
    const auto count =
        static_cast<float>(num_spoken_before_[to] - num_spoken_before_[from]);
    if (count == 0) return 0;
    const float cost = kSkipCost + kSkipCostForEachToken * count +
                       MisreadingCost(from) + MisreadingCost(to);
    return is_straying ? std::min(cost, kReplacedTokenCost * count) : cost;
  }

  AcceptorState AddInnerState(std::vector<WordArc> arcs, size_t position) {
    arcs_.push_back(std::move(arcs));
    token_before_.push_back(tokens_[position]);
    return arcs_.size() - 1;
  }

  // One phone or more.
  std::vector<WordArc> AddUnknownToken(size_t position) {
    const auto within = static_cast<AcceptorState>(arcs_.size());
    std::vector<WordArc> arcs = {
        {Transcript::kUnknownSpeech, kUnknownPhoneCost, within},
        {Transcript::kUnknownSpeech, kUnknownPhoneCost,
         ReadingState(position + 1)}};
    AddInnerState(arcs, position);
    return arcs;
  }

  // Returns the arcs that begin it.
  std::vector<WordArc> AddToken(size_t position) {
    token_before_[ReadingState(position + 1)] = tokens_[position];
    if (transcript_.IsUnknown(tokens_[position]))
      return AddUnknownToken(position);
    std::vector<WordArc> entries;
    for (const Transcript::WordReading& reading :
         transcript_.readings(tokens_[position])) {
      AcceptorState next = ReadingState(position + 1);
      std::vector<WordArc> arcs;
      for (size_t choice = reading.size(); choice-- > 0;) {
        if (!arcs.empty())
          next = AddInnerState(std::exchange(arcs, {}), position);
        for (const Transcript::Way& way : reading[choice]) {
          AcceptorState state = next;
          for (size_t i = way.size(); --i > 0;)
            state = AddInnerState({{way[i], 0, state}}, position);
          const bool is_usual = arcs.empty() && (choice > 0 || entries.empty());
          arcs.push_back({way[0], is_usual ? 0 : kUnusualWayCost, state});
        }
      }
      entries.insert(entries.end(), arcs.begin(), arcs.end());
    }
    return entries;
  }

  void AddPosition(size_t from, bool is_straying,
                   Acceptor::Builder* builder) const {
    const size_t end = tokens_.size();
    builder->AddState();
    builder->SetFinal(SkipCost(from, end, is_straying));
    builder->AddArc(Transcript::kOtherSpeech,
                    is_straying ? kOtherPhoneCost
                                : other_speech_cost_ + 2 * MisreadingCost(from),
                    StrayingState(from));
    for (size_t to = from; to < end; ++to) {
      if (from >= kNearTokens && to == from + kNearTokens)
        to = std::max(to, end - kNearTokens);
      const bool enters_aside =
          IsAside(to) && (to > from || to == 0 || !IsAside(to - 1));
      const float cost =
          SkipCost(from, to, is_straying) + (enters_aside ? kAsideCost : 0);
      for (const WordArc& arc : entries_[to])
        builder->AddArc(arc.word, cost + arc.cost, arc.next);
    }
  }

  const Transcript& transcript_;
  std::vector<size_t> tokens_;  // By position.
  float misreading_cost_;
  float other_speech_cost_;
  std::vector<size_t> num_spoken_before_ = {0};  // By position.
  std::vector<std::vector<WordArc>> entries_;    // By position.
  std::vector<std::vector<WordArc>> arcs_;       // Of the states within tokens.
  std::vector<size_t> token_before_;
};

}  // namespace

ExpectedWords::ExpectedWords(const Transcript& transcript, TokenRange range) {
  for (size_t token = range.first; token < range.end; ++token) {
    if (transcript.place(token).is_aside || transcript.IsUnknown(token))
      continue;
    const Transcript::Way way = transcript.UsualWay(token);
    words.insert(words.end(), way.begin(), way.end());
    tokens.resize(words.size(), token);
  }
}

Acceptor ListeningGrammar(const Transcript& transcript,
                          const std::vector<WordId>& words) {
  // One sentence, as a pause may come anywhere.
  std::vector<std::string> sentence;
  for (const WordId word : words) sentence.push_back(transcript.words()[word]);
  if (sentence.empty()) sentence.emplace_back(kUnknownWord);
  TrainingText text;
  text.AddSentence(sentence);
  EstimationOptions options;
  options.smoothing = SmoothingKind::kWittenBell;
  NgramModel model = EstimateNgramModel(text, options);
  model.AddWords(StringTable({kUnknownWord}), kWayOutCost);
  const WordAcceptor ngrams = model.ToAcceptor();
  RaggedArray<Label>::Builder ids;
  ids.EndRow();
  for (WordId word = 1; word < ngrams.words.size(); ++word) {
    const WordId id = transcript.words().Find(ngrams.words[word]);
    ids.AddRow(std::vector<Label>(id == kNoLabel ? 0 : 1, id));
  }
  return ngrams.acceptor.Relabel(ids.Build());
}

ReadingGrammar::ReadingGrammar(const Transcript& transcript, TokenRange range,
                               size_t most_tokens, float misreading_weight,
                               bool is_faulty) {
  std::vector<size_t> tokens;
  for (size_t token = range.first; token < range.end; ++token) {
    if (tokens.size() == most_tokens / 2)
      token = std::max(token + most_tokens / 2, range.end) - most_tokens / 2;
    tokens.push_back(token);
  }
  const ReadingDraft draft(transcript, std::move(tokens), misreading_weight,
                           is_faulty);
  acceptor_ = draft.Build();
  token_before_ = draft.token_before();
}

std::vector<std::optional<size_t>> ReadingGrammar::TokensOf(
    Span<WordId> words) const {
  // How long other speech lasts makes no difference to the path.
  std::vector<WordId> path;
  std::vector<size_t> steps;
  for (const WordId word : words) {
    if (word != Transcript::kOtherSpeech || path.empty() || path.back() != word)
      path.push_back(word);
    steps.push_back(path.size() - 1);
  }
  // The audio may end within a token.
  std::vector<AcceptorState> states;
  for (; states.empty() && !path.empty(); path.pop_back())
    states = acceptor_.BestPath(path).states;
  std::vector<std::optional<size_t>> tokens(words.size());
  for (size_t i = 0; i < words.size() && steps[i] < states.size(); ++i) {
    if (words[i] != Transcript::kOtherSpeech)
      tokens[i] = token_before_[states[steps[i]]];
  }
  return tokens;
}

}  // namespace lexivox
