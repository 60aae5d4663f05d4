#ifndef LEXIVOX_GRAPH_LEXICON_LEXICON_GRAPH_BUILDER_H_
#define LEXIVOX_GRAPH_LEXICON_LEXICON_GRAPH_BUILDER_H_

#include "graph/lexicon/lexicon_graph.h"

namespace lexivox {

struct LexiconGraphOptions {
  InsertionCosts costs;
  // The state of a word's last phone from which it looks at the next word.
  uint32_t first_cross_word_state = 0;
  // Those of a graph that this one will be spliced into. Its words can then
  // stand between that one's, and none looks at the next.
  Span<Junction> host_junctions = {};
};

LexiconGraph BuildLexiconGraph(const Topology& topology, const Lexicon& lexicon,
                               const LexiconGraphOptions& options);

}  // namespace lexivox

#endif  // LEXIVOX_GRAPH_LEXICON_LEXICON_GRAPH_BUILDER_H_
