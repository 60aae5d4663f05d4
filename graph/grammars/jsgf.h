#ifndef LEXIVOX_GRAPH_GRAMMARS_JSGF_H_
#define LEXIVOX_GRAPH_GRAMMARS_JSGF_H_

#include <memory>
#include <string>

#include "graph/fst/acceptor.h"
#include "graph/grammars/slot_parser.h"

namespace lexivox {

// Reads a JSGF grammar, which accepts what any of its public rules does, or an
// OpenFst acceptor. Imports are looked for around `path`. `slots` is set if
// there are tags. A rule <ANY> that is not defined becomes the word kAnyWord.
WordAcceptor ParseGrammarFile(
    std::string bytes, const std::string& path,
    std::shared_ptr<const SlotParser>* slots = nullptr);

}  // namespace lexivox

#endif  // LEXIVOX_GRAPH_GRAMMARS_JSGF_H_
