#ifndef LEXIVOX_GRAPH_LEXICON_CTC_GRAPH_BUILDER_H_
#define LEXIVOX_GRAPH_LEXICON_CTC_GRAPH_BUILDER_H_

#include "acoustic/ctc/label_set.h"
#include "graph/lexicon/lexicon_graph_builder.h"

namespace lexivox {

// The paths of the graph are exactly CTC's for the words' labels: a label may
// last many frames, blanks may stand anywhere, and a blank must part two equal
// labels, within a word or between two. Any number of boundaries may stand
// between words, and one must unless the next label starts a word by itself.
//
// A word lasts from its first label to its last. All else is a pause.
LexiconGraph BuildCtcGraph(const LabelSet& labels, const Lexicon& lexicon,
                           const LexiconGraphOptions& options);

}  // namespace lexivox

#endif  // LEXIVOX_GRAPH_LEXICON_CTC_GRAPH_BUILDER_H_
