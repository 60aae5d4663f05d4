#ifndef LEXIVOX_GRAPH_LAZY_GRAPH_PARTS_H_
#define LEXIVOX_GRAPH_LAZY_GRAPH_PARTS_H_

#include "graph/fst/acceptor.h"
#include "graph/lazy/lookahead.h"
#include "graph/lexicon/lexicon_graph_builder.h"

namespace lexivox {

// The two halves of the decoding graph, ready to be composed. Copies share
// their arrays.
struct GraphParts {
  Lexicon lexicon;
  LexiconGraph lexicon_graph;
  Acceptor acceptor;  // Over the lexicon's labels.
  Array<Outlook> base_outlooks;

  // Takes an acceptor over the lexicon's words.
  void SetAcceptor(const Acceptor& word_acceptor);

  template <class Archive>
  void Serialize(Archive& archive) {
    archive(lexicon, lexicon_graph, acceptor, base_outlooks);
  }
};

// `acceptor` is over the lexicon's words.
GraphParts BuildGraphParts(const Topology& topology, const Lexicon& lexicon,
                           const Acceptor& acceptor,
                           const LexiconGraphOptions& options);

}  // namespace lexivox

#endif  // LEXIVOX_GRAPH_LAZY_GRAPH_PARTS_H_
