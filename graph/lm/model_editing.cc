#include "graph/lm/model_editing.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <thread>
#include <utility>

#include "base/parallel.h"

namespace lexivox {
namespace {

// Rounding in a file can leave a history no probability to spare.
constexpr double kLeastSpareMass = 1e-6;

double ProbabilityAt(const NgramTable& table, size_t index) {
  return std::exp(-table.cost(index));
}

// The n-grams [first, end) that follow one history, and what they leave for all
// other words: after the history, and after its suffix.
struct Continuations {
  size_t first = 0;
  size_t end = 0;
  size_t history = 0;
  double spare = 1;
  double shorter_spare = 1;
};

template <class Visit>
void ForEachHistory(const NgramTable& table, const NgramTable& shorter,
                    const Visit& visit) {
  for (size_t first = 0; first < table.size();) {
    Continuations group{first, first, shorter.Find(table.words(first))};
    for (; group.end < table.size() &&
           std::equal(table.words(first), table.words(first) + shorter.order(),
                      table.words(group.end));
         ++group.end) {
      group.spare -= ProbabilityAt(table, group.end);
      group.shorter_spare -=
          ProbabilityAt(shorter, shorter.Find(table.words(group.end) + 1));
    }
    group.spare = std::max(group.spare, kLeastSpareMass);
    group.shorter_spare = std::max(group.shorter_spare, kLeastSpareMass);
    visit(group);
    first = group.end;
  }
}

// The tables must hold every prefix and suffix, and have no backoff weights.
NgramModel Normalized(Vocabulary vocabulary, std::vector<NgramTable> tables) {
  for (NgramTable& table : tables) table.Sort(vocabulary.size());
  while (tables.size() > 1 && tables.back().size() == 0) tables.pop_back();
  NgramTable& unigrams = tables[0];
  double total = 0;
  for (size_t i = 0; i < unigrams.size(); ++i)
    total += vocabulary[unigrams.last_word(i)] == kSentenceStart
                 ? 0
                 : ProbabilityAt(unigrams, i);
  for (size_t i = 0; i < unigrams.size() && total > 0; ++i)
    unigrams.set_cost(
        i, std::min(unigrams.cost(i) + static_cast<float>(std::log(total)),
                    kImpossibleCost));
  for (size_t i = 1; i < tables.size(); ++i) {
    ForEachHistory(tables[i], tables[i - 1], [&](const Continuations& group) {
      if (group.shorter_spare > kLeastSpareMass)
        return tables[i - 1].set_backoff_cost(
            group.history,
            static_cast<float>(std::log(group.shorter_spare / group.spare)));
      // Every word has an n-gram here, so they must share all the probability.
      for (size_t k = group.first; k < group.end && group.spare < 1; ++k)
        tables[i].set_cost(
            k,
            tables[i].cost(k) + static_cast<float>(std::log(1 - group.spare)));
    });
  }
  return {std::move(vocabulary), std::move(tables),
          NgramModel::Tables::kSortedAndWhole};
}

// A sentence starts as often as one ends.
double HistoryProbability(const NgramModel& model, Span<WordId> history) {
  const WordId first = model.vocabulary()[history[0]] == kSentenceStart
                           ? model.vocabulary().Find(kSentenceEnd)
                           : history[0];
  double cost = first == kNoLabel ? 0 : model.Cost({&first, 1});
  for (size_t length = 2; length <= history.size(); ++length)
    cost += model.Cost(history.Slice(0, length));
  return std::exp(-cost);
}

// Adds the model's n-grams under new word ids, but for those with a word that
// has none.
void AddRenumbered(const NgramModel& model, const std::vector<WordId>& new_ids,
                   std::vector<NgramTable>* tables) {
  for (size_t order = 1; order <= model.order(); ++order) {
    const NgramTable& table = model.table(order);
    std::vector<WordId> words(order);
    for (size_t i = 0; i < table.size(); ++i) {
      std::transform(table.words(i), table.words(i) + order, words.begin(),
                     [&](WordId word) { return new_ids[word]; });
      if (std::count(words.begin(), words.end(), kNoLabel) == 0)
        (*tables)[order - 1].Add(words.data(), table.cost(i), 0);
    }
  }
}

}  // namespace

EntropyPruner::EntropyPruner(const NgramModel& model)
    : EntropyPruner(model, [&](size_t order, size_t index) {
        return HistoryProbability(model,
                                  {model.table(order).words(index), order});
      }) {}

EntropyPruner::EntropyPruner(
    const NgramModel& model,
    const std::function<double(size_t order, size_t index)>& probability_of)
    : model_(model), worths_(model.order() + 1) {
  for (size_t order = 1; order <= model.order(); ++order)
    worths_[order].resize(model.table(order).size(), order == 1 ? HUGE_VAL : 0);
  for (size_t order = model.order(); order > 1; --order) {
    const NgramTable& table = model.table(order);
    const NgramTable& shorter = model.table(order - 1);
    ForEachHistory(table, shorter, [&](const Continuations& group) {
      const double history_probability =
          probability_of(order - 1, group.history);
      const double backoff = group.spare / group.shorter_spare;
      for (size_t i = group.first; i < group.end; ++i) {
        const size_t suffix = shorter.Find(table.words(i) + 1);
        const double own = ProbabilityAt(table, i);
        const double lower = ProbabilityAt(shorter, suffix);
        const double new_backoff =
            (group.spare + own) / (group.shorter_spare + lower);
        const double entropy = -history_probability *
                               (own * std::log(lower * new_backoff / own) +
                                group.spare * std::log(new_backoff / backoff));
        double& worth = worths_[order][i];
        worth = std::max(worth, std::expm1(entropy));
        for (const size_t part : {group.history, suffix})
          worths_[order - 1][part] = std::max(worths_[order - 1][part], worth);
      }
    });
  }
}

NgramModel EntropyPruner::Prune(double threshold) const {
  std::vector<NgramTable> kept = EmptyTables(model_.order());
  for (NgramTable& table : kept) {
    const NgramTable& all = model_.table(table.order());
    for (size_t i = 0; i < all.size(); ++i) {
      if (worths_[all.order()][i] >= threshold)
        table.Add(all.words(i), all.cost(i), 0);
    }
  }
  return Normalized(model_.vocabulary(), std::move(kept));
}

NgramModel RestrictVocabulary(
    const NgramModel& model,
    const std::function<bool(std::string_view)>& is_kept) {
  Vocabulary vocabulary;
  std::vector<WordId> new_ids(model.vocabulary().size());
  for (WordId id = 1; id < new_ids.size(); ++id) {
    const std::string& word = model.vocabulary()[id];
    if (word == kSentenceStart || word == kSentenceEnd || is_kept(word))
      new_ids[id] = vocabulary.Add(word);
  }
  std::vector<NgramTable> tables = EmptyTables(model.order());
  AddRenumbered(model, new_ids, &tables);
  return Normalized(std::move(vocabulary), std::move(tables));
}

NgramModel MixModels(const NgramModel& first, const NgramModel& second,
                     double weight) {
  Vocabulary vocabulary = second.vocabulary();
  std::vector<WordId> same_ids(vocabulary.size());
  for (WordId id = 0; id < same_ids.size(); ++id) same_ids[id] = id;
  const WordFinder finder(vocabulary.ToTable());
  std::vector<WordId> new_ids(first.vocabulary().size());
  std::vector<WordId> first_ids(vocabulary.size() + new_ids.size());
  for (WordId id = 1; id < new_ids.size(); ++id) {
    const WordId known = finder.Find(first.vocabulary()[id]);
    new_ids[id] =
        known != kNoLabel ? known : vocabulary.Add(first.vocabulary()[id]);
    first_ids[new_ids[id]] = id;
  }
  std::vector<NgramTable> tables =
      EmptyTables(std::max(first.order(), second.order()));
  AddRenumbered(second, same_ids, &tables);
  AddRenumbered(first, new_ids, &tables);
  for (NgramTable& table : tables) {
    table.Sort(vocabulary.size());
    const auto mix = [&](size_t i) {
      std::array<WordId, kMaxNgramOrder> words{};
      std::transform(table.words(i), table.words(i) + table.order(),
                     words.begin(),
                     [&](WordId word) { return first_ids[word]; });
      const double probability =
          weight *
              std::exp(-double{first.Cost({words.data(), table.order()})}) +
          (1 - weight) *
              std::exp(-double{second.Cost({table.words(i), table.order()})});
      table.set_cost(i, std::min(static_cast<float>(-std::log(probability)),
                                 kImpossibleCost));
    };
    constexpr size_t kShare = 1 << 16;
    ParallelFor(table.size() / kShare + 1, std::thread::hardware_concurrency(),
                [&](size_t share) {
                  for (size_t i = share * kShare;
                       i < std::min((share + 1) * kShare, table.size()); ++i)
                    mix(i);
                });
  }
  return Normalized(std::move(vocabulary), std::move(tables));
}

}  // namespace lexivox
