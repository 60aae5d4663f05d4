#ifndef LEXIVOX_GRAPH_FST_APPLY_ACCEPTOR_H_
#define LEXIVOX_GRAPH_FST_APPLY_ACCEPTOR_H_

#include <fst/vector-fst.h>

#include <optional>

#include "graph/fst/acceptor.h"
#include "graph/fst/backoff_encoding.h"

namespace lexivox {

// Composes an acyclic transducer with G and keeps its input side, each string
// of which must have one output. The result is deterministic, and charges a
// string its own weight plus G's cost of its output. In <T,T> this is
// C₂(det(rmeps(L ∘ G))). Returns nothing past the budget of
// DeterminizeWithin().
std::optional<fst::StdVectorFst> ApplyAcceptor(const fst::StdVectorFst& machine,
                                               const Acceptor& acceptor,
                                               BackoffEncoding encoding,
                                               size_t budget);

}  // namespace lexivox

#endif  // LEXIVOX_GRAPH_FST_APPLY_ACCEPTOR_H_
