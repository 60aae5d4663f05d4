#include "graph/lm/estimation.h"

#include <algorithm>
#include <array>
#include <numeric>
#include <optional>

#include "graph/lm/model_editing.h"
#include "graph/lm/ngram_counts.h"

namespace lexivox {
namespace {

// How many n-grams have each count from 1 to 4.
using CountsOfCounts = std::array<double, 4>;

std::optional<Smoothing> KneserNeyDiscounts(const CountsOfCounts& n) {
  if (std::count(n.begin(), n.end(), 0) > 0) return std::nullopt;
  const double y = n[0] / (n[0] + 2 * n[1]);
  Smoothing smoothing;
  for (size_t i = 0; i < smoothing.discounts.size(); ++i) {
    const auto count = static_cast<double>(i + 1);
    smoothing.discounts[i] = count - (count + 1) * y * n[i + 1] / n[i];
    if (smoothing.discounts[i] <= 0) return std::nullopt;
  }
  return smoothing;
}

// Sorts the text's positions by the words that follow, one word deeper at a
// time, and so meets the n-grams in lexicographic order.
class NgramCounter {
 public:
  // With `kept`, it also cuts off the n-grams which that lacks.
  NgramCounter(const TrainingText& text, const EstimationOptions& options,
               const NgramModel* kept)
      : tokens_(text.tokens()),
        options_(options),
        kept_(kept),
        occurrences_(options.order),
        tables_(EmptyTables(options.order)),
        counts_of_counts_(options.order),
        times_before_(text.vocabulary().size()) {}

  void CountAll() {
    std::vector<uint32_t> ends(times_before_.size() + 1);
    for (const WordId token : tokens_) ++ends[token + 1];
    std::partial_sum(ends.begin(), ends.end(), ends.begin());
    std::vector<uint32_t> positions(tokens_.size());
    for (uint32_t i = 0; i < tokens_.size(); ++i)
      positions[ends[tokens_[i]]++] = i;
    std::vector<Place> places;
    for (WordId word = 1; word < times_before_.size(); ++word) {
      places.clear();
      for (uint32_t i = ends[word - 1]; i < ends[word]; ++i)
        places.push_back(
            {word, positions[i] == 0 ? kNoLabel : tokens_[positions[i] - 1],
             positions[i]});
      if (!places.empty())
        Count(1, places.data(), places.data() + places.size());
      if (options_.on_progress)
        options_.on_progress(ends[word] / static_cast<double>(tokens_.size()));
    }
  }

  bool HasDiscounts() const {
    return KneserNeyDiscounts(counts_of_counts_.back()).has_value();
  }

  NgramModel Estimate(const Vocabulary& vocabulary) {
    std::vector<Smoothing> by_order(options_.order, {{}, 1});
    for (size_t i = 0;
         i < by_order.size() && options_.smoothing == SmoothingKind::kKneserNey;
         ++i)
      by_order[i] =
          KneserNeyDiscounts(counts_of_counts_[i]).value_or(by_order[i]);
    return NgramCounts(vocabulary, std::move(tables_)).Estimate(by_order);
  }

  // Of a history of the model, by its index in that order's table.
  double ShareOfText(size_t order, size_t index) const {
    return occurrences_[order - 1][index] / static_cast<double>(tokens_.size());
  }

 private:
  // Where an n-gram stands in the text.
  struct Place {
    WordId last_word;
    WordId word_before;
    uint32_t position;
  };

  bool IsKept(const WordId* words, size_t order, size_t times) const {
    const std::vector<uint32_t>& least = options_.min_counts;
    if (order == 1) return true;
    if (!least.empty() && times < least[std::min(order - 2, least.size() - 1)])
      return false;
    return kept_ == nullptr ||
           (order <= kept_->order() &&
            kept_->table(order).Find(words) != NgramTable::kNotFound);
  }

  // The distinct words before an n-gram, and its count in the model: the same,
  // but with every occurrence that no longer n-gram will cover.
  std::pair<size_t, size_t> CountContexts(size_t order, const Place* first,
                                          const Place* end) {
    for (const Place* place = first; place != end; ++place)
      ++times_before_[place->word_before];
    size_t num_distinct = 0;
    size_t count = 0;
    for (const Place* place = first; place != end; ++place) {
      const uint32_t times =
          std::exchange(times_before_[place->word_before], 0);
      if (times == 0) continue;
      ++num_distinct;
      count += place->word_before != kNoLabel &&
                       IsKept(&tokens_[place->position - 1], order + 1, times)
                   ? 1
                   : times;
    }
    return {num_distinct, count};
  }

  // Takes all the places of one n-gram. Returns its count if it is cut off.
  size_t Count(size_t order, Place* first, Place* end) {
    const WordId* words = &tokens_[first->position];
    const size_t num_places = end - first;
    const bool starts_sentence = words[0] == TrainingText::kStart;
    auto [plain_count, count] =
        options_.smoothing == SmoothingKind::kKneserNey &&
                order < options_.order && !starts_sentence
            ? CountContexts(order, first, end)
            : std::pair(num_places, num_places);
    if (starts_sentence && order == 1) plain_count = count = 0;
    if (plain_count >= 1 && plain_count <= CountsOfCounts().size())
      ++counts_of_counts_[order - 1][plain_count - 1];
    const size_t num_cut =
        order < options_.order && words[order - 1] != TrainingText::kEnd
            ? CountLonger(order, first, end)
            : 0;
    if (!IsKept(words, order, num_places)) return count;
    if (order < options_.order) occurrences_[order - 1].push_back(num_places);
    tables_[order - 1].Add(words, static_cast<float>(count),
                           static_cast<float>(num_cut));
    return 0;
  }

  // Returns the count of those that are cut off.
  size_t CountLonger(size_t order, Place* first, Place* end) {
    for (Place* place = first; place != end; ++place)
      place->last_word = tokens_[place->position + order];
    std::sort(first, end, [](const Place& a, const Place& b) {
      return a.last_word < b.last_word;
    });
    size_t num_cut = 0;
    for (Place* next = first; first != end; first = next) {
      while (next != end && next->last_word == first->last_word) ++next;
      num_cut += first->last_word == kNoLabel ? next - first
                                              : Count(order + 1, first, next);
    }
    return num_cut;
  }

  const std::vector<WordId>& tokens_;
  const EstimationOptions& options_;
  const NgramModel* kept_;
  std::vector<std::vector<uint32_t>> occurrences_;  // Beside the tables.
  std::vector<NgramTable> tables_;
  std::vector<CountsOfCounts> counts_of_counts_;  // By order, before cut-offs.
  std::vector<uint32_t> times_before_;            // By word; 0 between calls.
};

}  // namespace

NgramModel EstimateNgramModel(const TrainingText& text,
                              const EstimationOptions& options) {
  NgramCounter counter(text, options, nullptr);
  counter.CountAll();
  if (options.smoothing == SmoothingKind::kKneserNey &&
      !counter.HasDiscounts()) {
    EstimationOptions plain = options;
    plain.smoothing = SmoothingKind::kWittenBell;
    return EstimateNgramModel(text, plain);
  }
  if (options.prune_threshold == 0) return counter.Estimate(text.vocabulary());
  const NgramModel kept =
      EntropyPruner(counter.Estimate(text.vocabulary()), [&](size_t order,
                                                             size_t index) {
        return counter.ShareOfText(order, index);
      }).Prune(options.prune_threshold);
  NgramCounter recounter(text, options, &kept);
  recounter.CountAll();
  return recounter.Estimate(text.vocabulary());
}

}  // namespace lexivox
