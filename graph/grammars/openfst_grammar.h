#ifndef LEXIVOX_GRAPH_GRAMMARS_OPENFST_GRAMMAR_H_
#define LEXIVOX_GRAPH_GRAMMARS_OPENFST_GRAMMAR_H_

#include <fst/vector-fst.h>

#include <string>

#include "graph/fst/acceptor.h"

namespace lexivox {

// Takes OpenFst's acceptor, which may have epsilons and need not be
// deterministic. Throws, naming `name`, if it accepts no words.
WordAcceptor AcceptorOfFst(fst::StdVectorFst acceptor, const StringTable& words,
                           const std::string& name);

// Reads an OpenFst acceptor with symbols. <s>, </s> and Kaldi's #0 are
// epsilons.
WordAcceptor ParseOpenFstGrammar(std::string_view bytes,
                                 const std::string& name);

}  // namespace lexivox

#endif  // LEXIVOX_GRAPH_GRAMMARS_OPENFST_GRAMMAR_H_
