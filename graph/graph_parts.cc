#include "graph/graph_parts.h"

namespace lexivox {

GraphParts BuildGraphParts(const AcousticModel& model, const Lexicon& lexicon,
                           const Grammar& grammar,
                           const LexiconGraphOptions& options) {
  GraphParts parts{lexicon,
                   BuildLexiconGraph(model, lexicon, options),
                   grammar.Relabel(lexicon.labels),
                   {}};
  parts.base_outlooks = BaseOutlooks(parts.lexicon_graph.tree, parts.grammar);
  return parts;
}

}  // namespace lexivox
