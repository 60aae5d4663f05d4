#include "graph/lazy/graph_parts.h"

namespace lexivox {

GraphParts BuildGraphParts(const AcousticModel& model, const Lexicon& lexicon,
                           const Acceptor& acceptor,
                           const LexiconGraphOptions& options) {
  GraphParts parts{lexicon, BuildLexiconGraph(model, lexicon, options), {}, {}};
  parts.SetAcceptor(acceptor);
  return parts;
}

void GraphParts::SetAcceptor(const Acceptor& word_acceptor) {
  acceptor = word_acceptor.Relabel(lexicon.labels);
  base_outlooks = BaseOutlooks(lexicon_graph.tree, acceptor);
}

}  // namespace lexivox
