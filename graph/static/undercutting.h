#ifndef LEXIVOX_GRAPH_STATIC_UNDERCUTTING_H_
#define LEXIVOX_GRAPH_STATIC_UNDERCUTTING_H_

#include <cstdint>

#include "base/ragged_array.h"
#include "graph/fst/acceptor.h"

namespace lexivox {

// For each state, in order, the arcs of shorter histories that a path must not
// take once it has backed off from that state, because some word string would
// then cost less than the backoff formula says. With just these banned, epsilon
// backoff is exact in the tropical semiring (Allauzen, Mohri and Roark, 2003).
RaggedArray<uint32_t> UndercuttingArcs(const Acceptor& acceptor);

}  // namespace lexivox

#endif  // LEXIVOX_GRAPH_STATIC_UNDERCUTTING_H_
