#ifndef LEXIVOX_GRAPH_STATIC_MINIMIZATION_H_
#define LEXIVOX_GRAPH_STATIC_MINIMIZATION_H_

#include <vector>

#include "graph/static/word_order.h"

namespace lexivox {

// Merges states whose futures are equal as they stand, so weights should be
// pushed first. Labels stay in place, each within its word. The machine is
// deterministic, sorted by input, and InWordOrder().
Machine Minimize(const Machine& machine, const std::vector<InputLabel>& labels);

}  // namespace lexivox

#endif  // LEXIVOX_GRAPH_STATIC_MINIMIZATION_H_
