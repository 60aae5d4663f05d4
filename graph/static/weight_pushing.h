#ifndef LEXIVOX_GRAPH_STATIC_WEIGHT_PUSHING_H_
#define LEXIVOX_GRAPH_STATIC_WEIGHT_PUSHING_H_

#include <fst/vector-fst.h>

#include <vector>

#include "graph/static/build_options.h"

namespace lexivox {

// Weights are multiples of this, which a float adds without error. So pushing
// cannot turn a free cycle negative, and equivalent states get equal weights.
inline constexpr float kWeightStep = 1.0F / 16384;

struct PushingLabel {
  bool ends_word = false;
  float extra_cost = 0;  // Counts towards potentials, but stays out of weights.
};

// Moves weight towards the start without changing that of any path. `labels`
// describes the input labels. Every state must be able to reach a final one.
//
// The textbook potential sums all of a state's paths. That diverges when the
// machine is not stochastic, as with backoff arcs, pronunciation variants and
// optional silence. This sums the paths of up to a few words, which is always
// finite, close to the dominant eigenvector, and equal for equivalent states.
void PushWeights(Pushing pushing, const std::vector<PushingLabel>& labels,
                 fst::StdVectorFst* machine);

}  // namespace lexivox

#endif  // LEXIVOX_GRAPH_STATIC_WEIGHT_PUSHING_H_
