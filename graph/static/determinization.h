#ifndef LEXIVOX_GRAPH_STATIC_DETERMINIZATION_H_
#define LEXIVOX_GRAPH_STATIC_DETERMINIZATION_H_

#include "graph/static/machine.h"

namespace lexivox {

// For a trim, functional machine without input epsilons, in which a word is
// told from its rivals before the next is written. The result is sorted by
// input. Throws if it outgrows all measure, as it does without the twins
// property.
Machine Determinize(const Machine& machine);

}  // namespace lexivox

#endif  // LEXIVOX_GRAPH_STATIC_DETERMINIZATION_H_
