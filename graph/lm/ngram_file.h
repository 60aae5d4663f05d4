#ifndef LEXIVOX_GRAPH_LM_NGRAM_FILE_H_
#define LEXIVOX_GRAPH_LM_NGRAM_FILE_H_

#include <string>

#include "graph/lm/ngram_model.h"

namespace lexivox {

// Reads an ARPA file, plain or gzip, a compact file or a Sphinx trie.
NgramModel ReadNgramModel(const std::string& path, const WarningHandler& warn);
NgramModel ParseNgramModel(std::string bytes, const std::string& name,
                           const WarningHandler& warn);

}  // namespace lexivox

#endif  // LEXIVOX_GRAPH_LM_NGRAM_FILE_H_
