#include "graph/lazy/graph_parts.h"

namespace lexivox {

GraphParts BuildGraphParts(const Topology& topology, const Lexicon& lexicon,
                           const Acceptor& acceptor,
                           const LexiconGraphOptions& options) {
  GraphParts parts{
      lexicon, BuildLexiconGraph(topology, lexicon, options), {}, {}};
  parts.SetAcceptor(acceptor);
  return parts;
}

void GraphParts::SetAcceptor(const Acceptor& word_acceptor) {
  acceptor = word_acceptor.Relabel(lexicon.labels);
  base_outlooks = BaseOutlooks(lexicon_graph.tree, acceptor);
}

}  // namespace lexivox
