#ifndef LEXIVOX_GRAPH_STATIC_COMPOSITION_H_
#define LEXIVOX_GRAPH_STATIC_COMPOSITION_H_

#include "graph/static/machine.h"

namespace lexivox {

// `first` is sorted by output. `second` is sorted by input and has no input
// epsilons, so no filter is needed. The result is trimmed.
Machine Compose(const Machine& first, const Machine& second);

// Without the states that reach no final one.
Machine Trimmed(Machine machine);

}  // namespace lexivox

#endif  // LEXIVOX_GRAPH_STATIC_COMPOSITION_H_
