#ifndef LEXIVOX_GRAPH_LEXICON_RULE_CACHE_H_
#define LEXIVOX_GRAPH_LEXICON_RULE_CACHE_H_

#include <string>

#include "graph/lexicon/pronouncer.h"

namespace lexivox {

// Learns the rules of the dictionary that was read from `path` only once, and
// keeps them in the cache. If that is no file, it learns them each time.
Pronouncer::RuleSource CachedRules(const std::string& path,
                                   const Dictionary& dictionary,
                                   const PhoneFinder& phones);

}  // namespace lexivox

#endif  // LEXIVOX_GRAPH_LEXICON_RULE_CACHE_H_
