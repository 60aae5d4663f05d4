#ifndef LEXIVOX_GRAPH_GRAMMARS_PHONE_LOOP_H_
#define LEXIVOX_GRAPH_GRAMMARS_PHONE_LOOP_H_

#include <vector>

#include "acoustic/topology.h"
#include "graph/lazy/graph_parts.h"

namespace lexivox {

// A pronunciation of one phone for each that is not silence or noise. As words,
// these can stand for any speech. For a CTC model they are those of any word.
std::vector<Pronunciation> SinglePhones(const Topology& topology);

// A graph that accepts any sequence of phones, as that word again and again.
GraphParts BuildPhoneLoop(const Topology& topology, InsertionCosts costs,
                          const char* word = kUnknownWord);

}  // namespace lexivox

#endif  // LEXIVOX_GRAPH_GRAMMARS_PHONE_LOOP_H_
