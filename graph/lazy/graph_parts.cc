#include "graph/lazy/graph_parts.h"

#include "graph/lexicon/ctc_graph_builder.h"

namespace lexivox {

GraphParts BuildGraphParts(const Topology& topology, const Lexicon& lexicon,
                           const Acceptor& acceptor,
                           const LexiconGraphOptions& options) {
  GraphParts parts{lexicon,
                   topology.is_ctc()
                       ? BuildCtcGraph(*topology.labels, lexicon, options)
                       : BuildLexiconGraph(topology, lexicon, options),
                   {},
                   {}};
  parts.SetAcceptor(acceptor);
  return parts;
}

void GraphParts::SetAcceptor(const Acceptor& word_acceptor) {
  acceptor = word_acceptor.Relabel(lexicon.labels);
  base_outlooks = BaseOutlooks(lexicon_graph.tree, acceptor);
}

}  // namespace lexivox
