#ifndef LEXIVOX_GRAPH_FST_GRAMMAR_EXPORT_H_
#define LEXIVOX_GRAPH_FST_GRAMMAR_EXPORT_H_

#include <string>

#include "graph/grammar.h"

namespace lexivox {

enum class BackoffEncoding {
  kLexicographic,  // Epsilons in <T,T>: exact.
  kFailure,        // The symbol <phi>, for a PhiMatcher: exact.
  kEpsilon,        // Epsilons in the tropical semiring: approximate.
};

// Writes G as an OpenFst file with its symbols.
void WriteGrammarFst(const WordGrammar& model, BackoffEncoding encoding,
                     const std::string& path);

}  // namespace lexivox

#endif  // LEXIVOX_GRAPH_FST_GRAMMAR_EXPORT_H_
