#ifndef LEXIVOX_GRAPH_STATIC_MEMORY_ESTIMATE_H_
#define LEXIVOX_GRAPH_STATIC_MEMORY_ESTIMATE_H_

#include <optional>

#include "graph/lexicon/lexicon.h"
#include "graph/lm/ngram_model.h"

namespace lexivox {

// About the most memory that BuildStaticGraph() takes for an n-gram model.
double EstimateBuildBytes(const Lexicon& lexicon, const Acceptor& word_acceptor,
                          bool exact_backoff);

// The least round threshold of pruning at which the build safely fits, if any
// does.
std::optional<double> PruningThatFits(const Lexicon& lexicon,
                                      const NgramModel& model,
                                      bool exact_backoff, double most_bytes);

}  // namespace lexivox

#endif  // LEXIVOX_GRAPH_STATIC_MEMORY_ESTIMATE_H_
