#ifndef LEXIVOX_GRAPH_STATIC_WEIGHT_PUSHING_H_
#define LEXIVOX_GRAPH_STATIC_WEIGHT_PUSHING_H_

#include <vector>

#include "graph/static/build_options.h"
#include "graph/static/word_order.h"

namespace lexivox {

// Moves weight towards the start without changing that of any path. The machine
// is trim, and InWordOrder().
//
// The textbook potential sums all of a state's paths. That diverges when the
// machine is not stochastic, as with backoff arcs, pronunciation variants and
// optional silence. This sums the paths of up to a few words, which is always
// finite, close to the dominant eigenvector, and equal for equivalent states.
void PushWeights(Pushing pushing, const std::vector<InputLabel>& labels,
                 Machine* machine);

}  // namespace lexivox

#endif  // LEXIVOX_GRAPH_STATIC_WEIGHT_PUSHING_H_
