#ifndef LEXIVOX_GRAPH_STATIC_EXACT_COMPOSITION_H_
#define LEXIVOX_GRAPH_STATIC_EXACT_COMPOSITION_H_

#include <fst/vector-fst.h>

#include "graph/grammar.h"
#include "graph/static/phone_alphabet.h"

namespace lexivox {

// det(P̃∘G) for a backoff model, with every word string at its ARPA cost.
//
// This is the lazy graph's rule, expanded in full: a phone backs off just when
// no word below it has an n-gram at the history. The result has no backoff arcs
// and is deterministic as it stands, so any search on it is exact.
fst::StdVectorFst ComposeExactly(const Lexicon& lexicon,
                                 const PhoneAlphabet& alphabet,
                                 const Grammar& word_grammar);

}  // namespace lexivox

#endif  // LEXIVOX_GRAPH_STATIC_EXACT_COMPOSITION_H_
