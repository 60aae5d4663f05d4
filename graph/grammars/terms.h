#ifndef LEXIVOX_GRAPH_GRAMMARS_TERMS_H_
#define LEXIVOX_GRAPH_GRAMMARS_TERMS_H_

#include <string>
#include <vector>

#include "graph/lexicon/pronouncer.h"

namespace lexivox {

inline constexpr size_t kMaxTerms = 10000;
inline constexpr size_t kMaxTermBytes = 200;

// A name or phrase that a user expects to be said.
struct Term {
  std::vector<std::string> words;  // As they are to be written.
  std::vector<std::vector<Pronunciation>> pronunciations;  // By word.
};

// Takes lines such as "New Relic" and "Nguyen = win, nuh win". Throws, naming
// the line, if one cannot be pronounced.
std::vector<Term> ParseTerms(TextReader* reader, const Pronouncer& pronouncer,
                             const PhoneFinder& phones);

}  // namespace lexivox

#endif  // LEXIVOX_GRAPH_GRAMMARS_TERMS_H_
