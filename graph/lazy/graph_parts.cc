#include "graph/lazy/graph_parts.h"

namespace lexivox {

GraphParts BuildGraphParts(const AcousticModel& model, const Lexicon& lexicon,
                           const Grammar& grammar,
                           const LexiconGraphOptions& options) {
  GraphParts parts{lexicon, BuildLexiconGraph(model, lexicon, options), {}, {}};
  parts.SetGrammar(grammar);
  return parts;
}

void GraphParts::SetGrammar(const Grammar& word_grammar) {
  grammar = word_grammar.Relabel(lexicon.labels);
  base_outlooks = BaseOutlooks(lexicon_graph.tree, grammar);
}

}  // namespace lexivox
