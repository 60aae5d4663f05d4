#ifndef LEXIVOX_GRAPH_LM_ESTIMATION_H_
#define LEXIVOX_GRAPH_LM_ESTIMATION_H_

#include <functional>
#include <vector>

#include "graph/lm/ngram_model.h"
#include "graph/lm/training_text.h"

namespace lexivox {

enum class SmoothingKind { kKneserNey, kWittenBell };

struct EstimationOptions {
  size_t order = 3;
  SmoothingKind smoothing = SmoothingKind::kKneserNey;
  // The least counts of the 2-grams, 3-grams and so on that are kept. They must
  // not fall, and the last holds for longer n-grams too.
  std::vector<uint32_t> min_counts;
  // Above 0, it prunes by relative entropy and then estimates what is left
  // again.
  double prune_threshold = 0;
  // Hears the share of the counting that is done.
  std::function<void(double)> on_progress;
};

// Interpolated modified Kneser-Ney (Chen and Goodman). An n-gram that is cut
// off gives its whole count to the shorter one. An order whose counts give no
// discounts is smoothed as Witten-Bell, and if that is the highest, all are.
// Takes four bytes a word beside the text and the model.
NgramModel EstimateNgramModel(const TrainingText& text,
                              const EstimationOptions& options);

}  // namespace lexivox

#endif  // LEXIVOX_GRAPH_LM_ESTIMATION_H_
