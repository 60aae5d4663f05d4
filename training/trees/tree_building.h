#ifndef LEXIVOX_TRAINING_TREES_TREE_BUILDING_H_
#define LEXIVOX_TRAINING_TREES_TREE_BUILDING_H_

#include <vector>

#include "acoustic/gmm/native/native_model.h"
#include "training/trees/context_stats.h"

namespace lexivox {

struct TreeOptions {
  // It has fewer if no more splits can be made, and at least one for each
  // state.
  size_t num_senones;
  double least_frames;  // In a senone that a split makes.
};

// Gives the model, whose phones are set, a new tree and a Gaussian for each
// senone, the commonest first. It makes the split that gains the most
// likelihood again and again. The questions are on the place in the word, and
// on the sets that come of clustering the phones. Silence is not split, and a
// noise has one senone for all its states.
void BuildTree(const ContextStats& stats, const TreeOptions& options,
               NativeModel* model);

}  // namespace lexivox

#endif  // LEXIVOX_TRAINING_TREES_TREE_BUILDING_H_
