#ifndef LEXIVOX_GRAPH_LM_MODEL_EDITING_H_
#define LEXIVOX_GRAPH_LM_MODEL_EDITING_H_

// Each of these returns a model in which every history's probabilities sum to
// 1.

#include <functional>
#include <string_view>
#include <vector>

#include "graph/lm/ngram_model.h"

namespace lexivox {

// Stolcke's pruning. It weighs the n-grams once, and then prunes at any
// threshold. The model must outlive it.
class EntropyPruner {
 public:
  explicit EntropyPruner(const NgramModel& model);
  // For where it is known how often each history occurs, which the shorter
  // n-grams of a Kneser-Ney model tell badly. It is named by its order and its
  // index in that table.
  EntropyPruner(
      const NgramModel& model,
      const std::function<double(size_t order, size_t index)>& probability_of);

  // Drops each n-gram whose loss alone would raise perplexity by less than the
  // share `threshold`, unless a longer one that stays needs it.
  NgramModel Prune(double threshold) const;

 private:
  const NgramModel& model_;
  // By order and index: the highest threshold that keeps the n-gram.
  std::vector<std::vector<double>> worths_;
};

inline NgramModel PruneByEntropy(const NgramModel& model, double threshold) {
  return EntropyPruner(model).Prune(threshold);
}

// Keeps the n-grams whose words all pass; sentence ends always do.
NgramModel RestrictVocabulary(
    const NgramModel& model,
    const std::function<bool(std::string_view)>& is_kept);

// Interpolates the two on the n-grams of both, with `weight` on the first.
// Words that differ only in letter case are one, spelled as in the second.
NgramModel MixModels(const NgramModel& first, const NgramModel& second,
                     double weight);

}  // namespace lexivox

#endif  // LEXIVOX_GRAPH_LM_MODEL_EDITING_H_
