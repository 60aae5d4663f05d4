#include "graph/lexicon/rule_cache.h"

#include "base/cache.h"

namespace lexivox {

Pronouncer::RuleSource CachedRules(const std::string& path,
                                   const Dictionary& dictionary,
                                   const PhoneFinder& phones) {
  uint64_t salt = 0;
  for (size_t i = 0; i < phones.names().size(); ++i)
    salt = HashBytes(phones.names()[i], salt);
  // Models that number their phones alike share an entry.
  const CacheEntry entry(fmt::format("spelling-{:016x}", salt), {path});
  return [entry, dictionary, phones] {
    return entry.LoadOrBuild([&] { return SpellingRules(dictionary, phones); });
  };
}

}  // namespace lexivox
