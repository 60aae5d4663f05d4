#include "graph/grammars/phrases.h"

#include <map>

#include "graph/text/written_text.h"
#include "graph/vocabulary.h"

namespace lexivox {

namespace {

struct Prefix {
  std::map<WordId, GrammarState> longer;
  bool is_phrase = false;
};

// The first is the empty one.
std::vector<Prefix> PrefixesOf(const std::vector<std::string>& phrases,
                               const std::string& name, Vocabulary* words) {
  std::vector<Prefix> prefixes(1);
  for (const std::string& phrase : phrases) {
    GrammarState state = 0;
    for (const WrittenWord& word : SplitProse(phrase)) {
      state = prefixes[state]
                  .longer.emplace(words->Add(word.word), prefixes.size())
                  .first->second;
      if (state == prefixes.size()) prefixes.emplace_back();
    }
    prefixes[state].is_phrase = state != 0;
  }
  if (prefixes.size() == 1)
    Fail("{}: holds no phrases; write one on each line", name);
  return prefixes;
}

}  // namespace

WordGrammar GrammarOfPhrases(const std::vector<std::string>& phrases,
                             const std::string& name) {
  Vocabulary words;
  Grammar::Builder builder;
  for (const Prefix& prefix : PrefixesOf(phrases, name, &words)) {
    builder.AddState();
    if (prefix.is_phrase) builder.SetFinal(0);
    for (const auto& [word, next] : prefix.longer)
      builder.AddArc(word, 0, next);
  }
  return {words.ToTable(), builder.Build(0)};
}

WordGrammar GrammarOfKeywords(const std::vector<std::string>& keywords,
                              const std::string& name) {
  // In language-model nats. A keyword gains the first for each of its phones.
  constexpr float kFreePhoneCost = 2;
  constexpr float kKeywordCost = 2;
  constexpr float kUnfinishedCost = 100;
  Vocabulary words;
  const WordId free_phone = words.Add(kUnknownWord);
  const std::vector<Prefix> prefixes = PrefixesOf(keywords, name, &words);
  Grammar::Builder builder;
  for (const Prefix& prefix : prefixes) {
    const bool is_start = builder.AddState() == 0;
    builder.SetFinal(is_start ? 0 : kUnfinishedCost);
    if (is_start) builder.AddArc(free_phone, kFreePhoneCost, 0);
    for (const auto& [word, next] : prefix.longer) {
      const float cost = is_start ? kKeywordCost : 0;
      if (prefixes[next].is_phrase) builder.AddArc(word, cost, 0);
      if (!prefixes[next].longer.empty()) builder.AddArc(word, cost, next);
    }
  }
  return {words.ToTable(), builder.Build(0)};
}

}  // namespace lexivox
