#ifndef LEXIVOX_GRAPH_GRAMMARS_JSGF_H_
#define LEXIVOX_GRAPH_GRAMMARS_JSGF_H_

#include <string>

#include "graph/grammar.h"

namespace lexivox {

// Reads a JSGF grammar, which accepts what any of its public rules does, or an
// OpenFst acceptor. Imports are looked for around `path`.
WordGrammar ParseGrammarFile(std::string bytes, const std::string& path);

}  // namespace lexivox

#endif  // LEXIVOX_GRAPH_GRAMMARS_JSGF_H_
