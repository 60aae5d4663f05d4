#include "graph/lm/ngram_model.h"

#include <algorithm>
#include <cmath>
#include <unordered_set>
#include <utility>

#include "base/unicode.h"

namespace lexivox {
namespace {

constexpr float kCostToFill = std::numeric_limits<float>::quiet_NaN();

// The acceptor state of each n-gram as a history. Shorter histories get lower
// numbers, and one that changes no cost shares the state of its suffix.
class HistoryStates {
 public:
  explicit HistoryStates(const NgramModel& model)
      : model_(model), states_(model.order()), owns_state_(model.order()) {
    for (size_t length = 1; length < model.order(); ++length)
      owns_state_[length].resize(model.table(length).size());
    for (size_t length = model.order() - 1; length >= 1; --length)
      MarkHistories(length);
    AcceptorState num_states = 1;
    for (size_t length = 1; length < model.order(); ++length) {
      for (size_t i = 0; i < model.table(length).size(); ++i) {
        states_[length].push_back(
            OwnsState(length, i)
                ? num_states++
                : Of(model.table(length).words(i) + 1, length - 1));
      }
    }
  }

  bool OwnsState(size_t length, size_t index) const {
    return owns_state_[length][index];
  }

  // The words must be an n-gram of the model, or none.
  AcceptorState Of(const WordId* words, size_t length) const {
    if (length == model_.order()) return Of(words + 1, length - 1);
    return length == 0 ? 0 : states_[length][model_.table(length).Find(words)];
  }

 private:
  // Keeps the histories closed under prefixes and suffixes.
  void MarkHistories(size_t length) {
    const NgramTable& table = model_.table(length);
    const NgramTable& longer = model_.table(length + 1);
    std::vector<bool>& owns = owns_state_[length];
    for (size_t i = 0; i < table.size(); ++i)
      owns[i] = table.backoff_cost(i) != 0;
    for (size_t i = 0; i < longer.size(); ++i) {
      if (longer.StartsHistory(i)) owns[table.Find(longer.words(i))] = true;
      if (length + 1 < model_.order() && OwnsState(length + 1, i))
        owns[table.Find(longer.words(i) + 1)] = true;
    }
  }

  const NgramModel& model_;
  std::vector<std::vector<AcceptorState>> states_;
  std::vector<std::vector<bool>> owns_state_;
};

}  // namespace

NgramModel::NgramModel(Vocabulary vocabulary, std::vector<NgramTable> tables,
                       Tables state)
    : vocabulary_(std::move(vocabulary)), tables_(std::move(tables)) {
  if (state == Tables::kSortedAndWhole) return;
  for (NgramTable& table : tables_) table.Sort(vocabulary_.size());
  for (size_t i = order() - 1; i >= 1; --i)
    AddMissingParts(tables_[i], &tables_[i - 1]);
  for (NgramTable& table : tables_) {
    const size_t length = table.order() - 1;
    for (size_t i = 0; i < table.size(); ++i) {
      if (!std::isnan(table.cost(i))) continue;
      table.set_cost(i, length == 0
                            ? kImpossibleCost
                            : tables_[length - 1].backoff_cost(
                                  tables_[length - 1].Find(table.words(i))) +
                                  Cost({table.words(i) + 1, length}));
    }
  }
}

void NgramModel::AddMissingParts(const NgramTable& longer,
                                 NgramTable* shorter) const {
  const size_t old_size = shorter->size();
  const auto add_if_missing = [&](const WordId* part) {
    if (shorter->Find(part) == NgramTable::kNotFound)
      shorter->Add(part, kCostToFill, 0);
  };
  for (size_t i = 0; i < longer.size(); ++i) {
    if (longer.StartsHistory(i)) add_if_missing(longer.words(i));
    add_if_missing(longer.words(i) + 1);
  }
  if (shorter->size() != old_size) shorter->Sort(vocabulary_.size());
}

void NgramModel::AddWords(const StringTable& words, float cost) {
  std::unordered_set<std::string> known;
  for (WordId id = 0; id < vocabulary_.size(); ++id)
    known.insert(FoldCase(vocabulary_[id]));
  for (size_t i = 0; i < words.size(); ++i) {
    if (!known.insert(FoldCase(words[i])).second) continue;
    const WordId id = vocabulary_.Add(words[i]);
    tables_[0].Add(&id, cost, 0);
  }
  tables_[0].Sort(vocabulary_.size());
}

void NgramModel::FavorWords(const StringTable& words, float cost) {
  const WordFinder finder(vocabulary_.ToTable());
  for (size_t i = 0; i < words.size(); ++i) {
    const WordId id = finder.Find(words[i]);
    if (const size_t index = tables_[0].Find(&id);
        index != NgramTable::kNotFound)
      tables_[0].set_cost(index, std::min(tables_[0].cost(index), cost));
  }
}

void NgramModel::Respell(Span<std::string> words) {
  const WordFinder finder(vocabulary_.ToTable());
  std::vector<std::string> spellings;
  for (WordId id = 0; id < vocabulary_.size(); ++id)
    spellings.push_back(vocabulary_[id]);
  for (const std::string& word : words) {
    if (const WordId id = finder.Find(word); id != kNoLabel)
      spellings[id] = word;
  }
  vocabulary_ = Vocabulary(StringTable(spellings));
}

float NgramModel::Cost(Span<WordId> ngram) const {
  float cost = 0;
  for (size_t length = std::min(ngram.size(), order()); length >= 1; --length) {
    const WordId* words = ngram.end() - length;
    if (const size_t index = table(length).Find(words);
        index != NgramTable::kNotFound)
      return cost + table(length).cost(index);
    if (length == 1) break;
    if (const size_t index = table(length - 1).Find(words);
        index != NgramTable::kNotFound)
      cost += table(length - 1).backoff_cost(index);
  }
  return kInfiniteCost;
}

WordAcceptor NgramModel::ToAcceptor() const {
  const WordId start_word = vocabulary_.Find(kSentenceStart);
  const WordId end_word = vocabulary_.Find(kSentenceEnd);
  const HistoryStates histories(*this);
  Acceptor::Builder builder;
  // Adds the n-grams from `*next` on that continue `history`.
  const auto add_arcs = [&](const NgramTable& ngrams, const WordId* history,
                            size_t* next) {
    for (;
         *next < ngrams.size() &&
         std::equal(history, history + ngrams.order() - 1, ngrams.words(*next));
         ++*next) {
      const WordId word = ngrams.last_word(*next);
      if (word == end_word) {
        builder.SetFinal(ngrams.cost(*next));
      } else if (word != start_word) {
        builder.AddArc(word, ngrams.cost(*next),
                       histories.Of(ngrams.words(*next), ngrams.order()));
      }
    }
  };
  builder.AddState();
  if (end_word == kNoLabel) builder.SetFinal(0);
  size_t next = 0;
  add_arcs(table(1), &start_word, &next);
  for (size_t length = 1; length < order(); ++length) {
    next = 0;
    for (size_t i = 0; i < table(length).size(); ++i) {
      if (!histories.OwnsState(length, i)) continue;
      builder.AddState();
      builder.SetBackoff(histories.Of(table(length).words(i) + 1, length - 1),
                         table(length).backoff_cost(i));
      add_arcs(table(length + 1), table(length).words(i), &next);
    }
  }
  const bool has_start = table(1).Find(&start_word) != NgramTable::kNotFound;
  return {vocabulary_.ToTable(),
          builder.Build(has_start ? histories.Of(&start_word, 1) : 0)};
}

}  // namespace lexivox
