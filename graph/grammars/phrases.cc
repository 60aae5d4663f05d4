#include "graph/grammars/phrases.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "graph/fst/vocabulary.h"

namespace lexivox {

namespace {

// In language-model nats. A word gains it for each of its phones.
constexpr float kFreePhoneCost = 2;

struct Prefix {
  std::map<WordId, AcceptorState> longer;
  bool is_phrase = false;
};

// The first is the empty one.
std::vector<Prefix> PrefixesOf(const std::vector<std::string>& phrases,
                               const std::string& name,
                               const WordSplitter& split, Vocabulary* words,
                               bool may_be_empty = false) {
  std::vector<Prefix> prefixes(1);
  for (const std::string& phrase : phrases) {
    AcceptorState state = 0;
    for (const WrittenWord& word : split(phrase)) {
      state = prefixes[state]
                  .longer.emplace(words->Add(word.word), prefixes.size())
                  .first->second;
      if (state == prefixes.size()) prefixes.emplace_back();
    }
    prefixes[state].is_phrase = state != 0;
  }
  if (prefixes.size() == 1 && !may_be_empty)
    Fail("{}: holds no phrases; write one on each line", name);
  return prefixes;
}

}  // namespace

WordAcceptor AcceptorOfPhrases(const std::vector<std::string>& phrases,
                               const std::string& name,
                               const WordSplitter& split) {
  Vocabulary words;
  Acceptor::Builder builder;
  for (const Prefix& prefix : PrefixesOf(phrases, name, split, &words)) {
    builder.AddState();
    if (prefix.is_phrase) builder.SetFinal(0);
    for (const auto& [word, next] : prefix.longer)
      builder.AddArc(word, 0, next);
  }
  return {words.ToTable(), builder.Build(0)};
}

WordAcceptor AcceptorOfKeywords(const std::vector<std::string>& keywords,
                                const std::string& name,
                                const WordSplitter& split) {
  constexpr float kKeywordCost = 2;
  constexpr float kUnfinishedCost = 100;
  Vocabulary words;
  const WordId free_phone = words.Add(kUnknownWord);
  const std::vector<Prefix> prefixes =
      PrefixesOf(keywords, name, split, &words);
  Acceptor::Builder builder;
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

WordAcceptor AcceptorOfVocabulary(const std::vector<std::string>& phrases,
                                  const std::string& name,
                                  const WordSplitter& split) {
  constexpr float kStrayCost = 2;
  constexpr float kOtherSpeechCost = 6;
  Vocabulary words;
  const WordId free_phone = words.Add(kUnknownWord);
  std::vector<std::string> spoken;
  std::remove_copy(phrases.begin(), phrases.end(), std::back_inserter(spoken),
                   kUnknownWord);
  const std::vector<Prefix> prefixes =
      PrefixesOf(spoken, name, split, &words,
                 /*may_be_empty=*/spoken.size() < phrases.size());
  // By word, where kNoLabel is either end of a phrase.
  std::vector<std::set<WordId>> followers(words.size());
  std::vector<WordId> last_words(prefixes.size(), kNoLabel);
  for (size_t i = 0; i < prefixes.size(); ++i) {
    if (prefixes[i].is_phrase) followers[last_words[i]].insert(kNoLabel);
    for (const auto& [word, next] : prefixes[i].longer) {
      followers[last_words[i]].insert(word);
      last_words[next] = word;
    }
  }
  // State 0 has every word, and state w + 1 comes after the word w.
  Acceptor::Builder builder;
  builder.AddState();
  builder.SetFinal(0);
  if (spoken.size() < phrases.size())
    builder.AddArc(free_phone, kOtherSpeechCost, free_phone + 1);
  for (WordId word = free_phone + 1; word < words.size(); ++word)
    builder.AddArc(word, std::log(static_cast<float>(words.size())), word + 1);
  for (WordId last = kNoLabel; last < words.size(); ++last) {
    builder.AddState();
    builder.SetBackoff(0, last == free_phone ? 0 : kStrayCost);
    if (last == free_phone)
      builder.AddArc(free_phone, kFreePhoneCost, last + 1);
    for (const WordId word : followers[last]) {
      const float cost = std::log(static_cast<float>(followers[last].size()));
      if (word == kNoLabel) {
        builder.SetFinal(0);
      } else {
        builder.AddArc(word, cost, word + 1);
      }
    }
  }
  return {words.ToTable(), builder.Build(kNoLabel + 1)};
}

}  // namespace lexivox
