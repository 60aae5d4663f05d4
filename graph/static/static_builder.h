#ifndef LEXIVOX_GRAPH_STATIC_STATIC_BUILDER_H_
#define LEXIVOX_GRAPH_STATIC_STATIC_BUILDER_H_

#include <string>

#include "acoustic/topology.h"
#include "graph/fst/acceptor.h"
#include "graph/lexicon/lexicon.h"
#include "graph/static/build_options.h"

namespace lexivox {

// Builds N = Πε(min(det(H̃∘det(C̃∘min(det(P̃∘G)))))) and writes it to `path`.
// `grammar` is over the lexicon's words. An error names the stage, and so does
// running out of memory.
void BuildStaticGraph(const Topology& topology, const Lexicon& lexicon,
                      const Acceptor& acceptor,
                      const StaticBuildOptions& options,
                      const std::string& path);

}  // namespace lexivox

#endif  // LEXIVOX_GRAPH_STATIC_STATIC_BUILDER_H_
