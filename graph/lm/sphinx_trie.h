#ifndef LEXIVOX_GRAPH_LM_SPHINX_TRIE_H_
#define LEXIVOX_GRAPH_LM_SPHINX_TRIE_H_

#include <string>
#include <string_view>

#include "graph/lm/ngram_model.h"

namespace lexivox {

inline constexpr std::string_view kSphinxTrieMagic = "Trie Language Model";

// Reads CMU Sphinx's binary `.lm.bin` format.
NgramModel ParseSphinxTrie(std::string_view bytes, const std::string& name);

}  // namespace lexivox

#endif  // LEXIVOX_GRAPH_LM_SPHINX_TRIE_H_
