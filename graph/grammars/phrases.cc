#include "graph/grammars/phrases.h"

#include <map>

#include "graph/text/written_text.h"
#include "graph/vocabulary.h"

namespace lexivox {

WordGrammar GrammarOfPhrases(const std::vector<std::string>& phrases,
                             const std::string& name) {
  struct Prefix {
    std::map<WordId, GrammarState> longer;
    bool is_phrase = false;
  };
  std::vector<Prefix> prefixes(1);
  Vocabulary words;
  for (const std::string& phrase : phrases) {
    GrammarState state = 0;
    for (const WrittenWord& word : SplitProse(phrase)) {
      state = prefixes[state]
                  .longer.emplace(words.Add(word.word), prefixes.size())
                  .first->second;
      if (state == prefixes.size()) prefixes.emplace_back();
    }
    prefixes[state].is_phrase = state != 0;
  }
  if (prefixes.size() == 1)
    Fail("{}: holds no phrases; write one on each line", name);
  Grammar::Builder builder;
  for (const Prefix& prefix : prefixes) {
    builder.AddState();
    if (prefix.is_phrase) builder.SetFinal(0);
    for (const auto& [word, next] : prefix.longer)
      builder.AddArc(word, 0, next);
  }
  return {words.ToTable(), builder.Build(0)};
}

}  // namespace lexivox
