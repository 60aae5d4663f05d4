#ifndef LEXIVOX_GRAPH_LM_WITTEN_BELL_H_
#define LEXIVOX_GRAPH_LM_WITTEN_BELL_H_

#include <vector>

#include "graph/lm/ngram_model.h"

namespace lexivox {

// Counts n-grams, and estimates a model from them.
class NgramCounts {
 public:
  explicit NgramCounts(size_t order);

  Vocabulary& vocabulary() { return vocabulary_; }
  // Counts the n-gram, which may be shorter than the order, and its suffixes.
  void Add(Span<WordId> ngram, float count);
  // Counts every word and the sentence end, each after all that precedes it.
  void AddSentence(Span<WordId> words);

  // Interpolated Witten-Bell smoothing, in backoff form: a history hands the
  // shorter one a share that grows with the number of distinct words seen after
  // it, times `novelty`. Every word of the vocabulary gets a probability.
  NgramModel EstimateWittenBell(float novelty = 1) &&;

 private:
  Vocabulary vocabulary_;
  std::vector<NgramTable> tables_;  // Their costs are counts.
};

}  // namespace lexivox

#endif  // LEXIVOX_GRAPH_LM_WITTEN_BELL_H_
