#ifndef LEXIVOX_GRAPH_STATIC_EXACT_COMPOSITION_H_
#define LEXIVOX_GRAPH_STATIC_EXACT_COMPOSITION_H_

#include "graph/fst/acceptor.h"
#include "graph/static/machine.h"
#include "graph/static/phone_alphabet.h"

namespace lexivox {

// det(P̃∘G) for a backoff model, in which the best path of every word string has
// its ARPA cost.
//
// Each history has a tree of its own words and a #0 arc. Where
// UndercuttingArcs() bans words, that arc leads to a copy of the shorter
// history's tree without them. Only the paths to those words are copied. A node
// with many children is first cut in halves, so that the untouched half is
// shared too.
Machine ComposeExactly(const Lexicon& lexicon, const PhoneAlphabet& alphabet,
                       const Acceptor& word_acceptor);

}  // namespace lexivox

#endif  // LEXIVOX_GRAPH_STATIC_EXACT_COMPOSITION_H_
