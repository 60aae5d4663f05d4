#include "graph/lexicon/spelling_rules.h"

#include <algorithm>
#include <cmath>
#include <future>
#include <map>
#include <set>

#include "graph/lexicon/letters.h"
#include "graph/lm/estimation.h"

namespace lexivox {
namespace {

constexpr size_t kGraphoneOrder = 7;
constexpr size_t kLeastEntriesToLearn = 20;
constexpr size_t kMostEntriesToLearn = 250000;

// A digit or a sign is a letter only in a language that uses it often.
std::vector<SpelledEntry> EntriesToLearn(const Dictionary& dictionary,
                                         const PhoneFinder& phones) {
  constexpr size_t kMostEntriesForEachSign = 200;
  const StringTable& words = dictionary.spellings();
  std::vector<SpelledEntry> entries;
  std::map<char32_t, size_t> signs;
  for (size_t i = 0; i < words.size();
       i += 1 + words.size() / kMostEntriesToLearn) {
    if (!HasLetter(words[i]) || words[i].find_first_of("<[{") == 0) continue;
    SpelledEntry& entry = entries.emplace_back();
    entry.letters = LettersOf(words[i]);
    for (const PhoneId phone : dictionary.phones(i))
      entry.phones.push_back(phones.Unmarked(phone));
    const std::vector<CharacterKind> kinds = KindsOf(entry.letters);
    for (size_t j = 0; j < kinds.size(); ++j) {
      if (kinds[j] != CharacterKind::kLetter) ++signs[entry.letters[j]];
    }
  }
  std::u32string rare;
  for (const auto& [sign, count] : signs) {
    if (count * kMostEntriesForEachSign < entries.size()) rare += sign;
  }
  entries.erase(std::remove_if(entries.begin(), entries.end(),
                               [&](const SpelledEntry& entry) {
                                 return entry.letters.find_first_of(rare) !=
                                        std::u32string::npos;
                               }),
                entries.end());
  return entries;
}

// It reads each word from its end, which predicts a little better.
Acceptor ModelOfWords(const std::vector<std::vector<Label>>& words) {
  TrainingText text;
  for (const std::vector<Label>& word : words) {
    std::vector<std::string> sentence;
    for (auto label = word.rbegin(); label != word.rend(); ++label)
      sentence.push_back(std::to_string(*label));
    text.AddSentence(sentence);
  }
  EstimationOptions options;
  options.order = kGraphoneOrder;
  const WordAcceptor ngrams = EstimateNgramModel(text, options).ToAcceptor();
  RaggedArray<Label>::Builder labels;
  for (WordId word = 0; word < ngrams.words.size(); ++word) {
    if (const std::optional<double> label = ParseNumber(ngrams.words[word]))
      labels.Add(static_cast<Label>(*label));
    labels.EndRow();
  }
  return ngrams.acceptor.Relabel(labels.Build());
}

// Graphones for a word's last letters.
struct SpelledEnding {
  float cost;
  AcceptorState state;
  size_t before;  // Among those of one letter less.
  Label label;
};

void KeepBest(std::vector<SpelledEnding>* endings) {
  constexpr size_t kMostEndings = 32;
  std::stable_sort(
      endings->begin(), endings->end(),
      [](const auto& a, const auto& b) { return a.cost < b.cost; });
  endings->resize(std::min(endings->size(), kMostEndings));
}

}  // namespace

SpellingRules::SpellingRules(const Dictionary& dictionary,
                             const PhoneFinder& phones) {
  if (dictionary.spellings().size() < kLeastEntriesToLearn) return;
  const std::vector<std::vector<Graphone>> ways =
      AlignLetters(EntriesToLearn(dictionary, phones));
  std::set<uint64_t> keys;
  for (const std::vector<Graphone>& way : ways) {
    for (const Graphone each : way) keys.insert(each.key());
  }
  if (keys.empty()) return;
  graphones_ = std::vector(keys.begin(), keys.end());
  std::vector<std::vector<Label>> words;
  for (const std::vector<Graphone>& way : ways) {
    std::vector<Label>& word = words.emplace_back();
    for (const Graphone each : way) word.push_back(LabelOf(each));
  }
  std::vector<char32_t> letters = {0};
  for (const uint64_t key : keys) letters.push_back(Graphone(key).letter());
  // The two are learned side by side.
  std::future<LetterContexts> contexts =
      std::async([&] { return LetterContexts(words, letters); });
  ngrams_ = ModelOfWords(words);
  contexts_ = contexts.get();
}

Label SpellingRules::LabelOf(Graphone graphone) const {
  return 1 +
         std::lower_bound(graphones_.begin(), graphones_.end(),
                          graphone.key()) -
         graphones_.begin();
}

std::vector<SpellingRules::Way> SpellingRules::BestWays(
    const std::u32string& letters) const {
  std::vector<std::vector<SpelledEnding>> steps = {
      {{0, ngrams_.start(), 0, kNoLabel}}};
  for (auto letter = letters.rbegin(); letter != letters.rend(); ++letter) {
    std::vector<SpelledEnding> longer;
    const Label end = LabelOf(Graphone(*letter + 1, {}));
    for (Label label = LabelOf(Graphone(*letter, {})); label < end; ++label) {
      for (size_t i = 0; i < steps.back().size(); ++i) {
        const SpelledEnding& last = steps.back()[i];
        const Acceptor::Match match = ngrams_.Find(last.state, label);
        if (match.arcs.empty()) continue;
        longer.push_back(
            {last.cost + match.backoff_cost + ngrams_.cost(match.arcs.begin),
             ngrams_.next(match.arcs.begin), i, label});
      }
    }
    KeepBest(&longer);
    steps.push_back(std::move(longer));
  }
  std::vector<Way> ways;
  for (const SpelledEnding& whole : steps.back()) {
    Way& way = ways.emplace_back();
    way.cost = whole.cost + ngrams_.FinalCost(whole.state);
    const SpelledEnding* ending = &whole;
    for (size_t i = letters.size(); i-- > 0; ending = &steps[i][ending->before])
      way.labels.push_back(ending->label);
  }
  return ways;
}

std::vector<PhoneId> SpellingRules::Guess(std::string_view word) const {
  constexpr double kShareOfContexts = 0.65;
  if (empty() || !HasLetter(word)) return {};
  std::map<std::vector<PhoneId>, double> chances;
  const std::vector<Way> ways = BestWays(LettersOf(word));
  for (const Way& way : ways) {
    std::vector<PhoneId> phones;
    for (const Label label : way.labels) {
      const std::vector<PhoneId> own = Graphone(graphones_[label - 1]).phones();
      phones.insert(phones.end(), own.begin(), own.end());
    }
    const double cost = (1 - kShareOfContexts) * way.cost +
                        kShareOfContexts * contexts_.Cost(way.labels);
    if (!phones.empty() && phones.size() <= kMaxWordPhones)
      chances[phones] += std::exp(ways[0].cost - cost);
  }
  if (chances.empty()) return {};
  return std::max_element(
             chances.begin(), chances.end(),
             [](const auto& a, const auto& b) { return a.second < b.second; })
      ->first;
}

}  // namespace lexivox
