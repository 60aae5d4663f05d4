#include "decoder/tagging/tagger.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "base/cache.h"
#include "base/unicode.h"
#include "decoder/tagging/lingua_tables.h"
#include "graph/lm/ngram_counts.h"

namespace lexivox {
namespace {

using NamedCounts = std::map<std::string, std::map<std::string, double>>;

// Tuned on the development set of the English Web Treebank.
constexpr size_t kLongestEnding = 6;
constexpr double kRareWordTokens = 5;
constexpr double kEndingSmoothing = 5;
constexpr double kKnownWordSmoothing = 0.5;
constexpr float kTransitionNovelty = 4;
// A reading less likely than this, for its token, is left out.
constexpr double kLeastReadingShare = 0.003;

// Tokens with digits, hyphens or neither letters nor digits behave differently
// from plain words with the same ending.
std::string EndingKey(std::string_view token, size_t length) {
  const auto has = [&](const char* characters) {
    return token.find_first_of(characters) != std::string_view::npos;
  };
  const std::string shape = std::string(has("0123456789") ? "9" : "") +
                            (has("-") ? "-" : "") + (has("@/") ? "@" : "") +
                            (has("abcdefghijklmnopqrstuvwxyz") ? "" : "!");
  return std::string(token.substr(token.size() - length)) +
         (shape.empty() ? "" : " " + shape);
}

NamedCounts CountEndings(const NamedCounts& emissions) {
  NamedCounts endings;
  for (const auto& [word, states] : emissions) {
    double total = 0;
    for (const auto& [state, count] : states) total += count;
    if (total > kRareWordTokens) continue;
    for (const auto& [state, count] : states) {
      for (size_t length = 0; length <= std::min(word.size(), kLongestEnding);
           ++length)
        endings[EndingKey(word, length)][state] += count / total;
    }
  }
  return endings;
}

}  // namespace

Tagger::Tagger(const TagCounts& counts) : is_universal_(counts.universal) {
  NgramCounts ngrams(counts.order + 1);
  Vocabulary& states = ngrams.vocabulary();
  for (const auto& [names, count] : counts.transitions) {
    std::vector<WordId> ngram;
    for (const std::string& name : names) ngram.push_back(states.Add(name));
    ngrams.Add(ngram, static_cast<float>(count));
  }
  const auto to_table = [&](const NamedCounts& named) {
    std::vector<std::string> keys;
    RaggedArray<Count>::Builder rows;
    for (const auto& [key, row] : named) {
      keys.push_back(key);
      for (const auto& [state, count] : row)
        rows.Add({states.Add(state), static_cast<float>(count)});
      rows.EndRow();
    }
    return CountTable{StringTable(keys), rows.Build()};
  };
  words_ = to_table(counts.emissions);
  endings_ = to_table(counts.endings.empty() ? CountEndings(counts.emissions)
                                             : counts.endings);
  std::vector<float> totals(states.size());
  for (const Count& count : words_.rows.items())
    totals[count.state] += count.count;
  state_counts_ = std::move(totals);
  transitions_ =
      std::move(ngrams).EstimateWittenBell(kTransitionNovelty).ToAcceptor();
}

Tagger Tagger::Load(const std::string& path) {
  if (path.empty())
    return CacheEntry("tagger", LinguaTableFiles()).LoadOrBuild([] {
      return Tagger(ImportLinguaTables(LinguaTableFiles()));
    });
  TextReader reader = TextReader::Open(path);
  return Tagger(ParseTagCounts(&reader));
}

Span<Tagger::Count> Tagger::CountTable::Find(std::string_view key) const {
  const size_t first = keys.LowerBound(key);
  return first < keys.size() && keys[first] == key ? rows[first]
                                                   : Span<Count>();
}

std::vector<std::string> Tagger::Tokenize(std::string_view word) const {
  std::string token = WithPlainApostrophes(FoldCase(word));
  for (const std::string_view clitic :
       {"n't", "'s", "'re", "'ve", "'ll", "'d", "'m", "'"}) {
    if (token.size() <= clitic.size() || !EndsWith(token, clitic) ||
        words_.Find(clitic).empty())
      continue;
    if (clitic == "'" && !EndsWith(token, "s'")) continue;
    return {token.substr(0, token.size() - clitic.size()), std::string(clitic)};
  }
  if (token == "cannot" && !words_.Find("not").empty()) return {"can", "not"};
  return {token};
}

// Each longer ending refines the estimate of the one before.
std::vector<double> Tagger::GuessFromEnding(std::string_view token) const {
  std::vector<double> shares(state_counts_.begin(), state_counts_.end());
  const double num_tokens = std::accumulate(shares.begin(), shares.end(), 0.0);
  for (double& share : shares) share /= num_tokens;
  for (size_t length = 0; length <= std::min(token.size(), kLongestEnding);
       ++length) {
    const Span<Count> row = endings_.Find(EndingKey(token, length));
    double total = kEndingSmoothing;
    for (const Count& count : row) total += count.count;
    for (double& share : shares) share *= kEndingSmoothing / total;
    for (const Count& count : row) shares[count.state] += count.count / total;
  }
  return shares;
}

std::vector<Tagger::Reading> Tagger::Readings(std::string_view token) const {
  // The number of times that each state would emit the token.
  std::vector<double> counts = GuessFromEnding(token);
  const Span<Count> seen = words_.Find(token);
  for (double& count : counts) count *= kKnownWordSmoothing;
  for (const Count& count : seen) counts[count.state] += count.count;
  const double least =
      kLeastReadingShare * *std::max_element(counts.begin(), counts.end());
  std::vector<Reading> readings;
  for (Label state = 0; state < counts.size(); ++state) {
    if (counts[state] >= least)
      readings.push_back(
          {state, static_cast<float>(
                      -std::log(counts[state] / (state_counts_[state] + 1)))});
  }
  return readings;
}

std::string_view Tagger::TagOf(Label state) const {
  const std::string_view name = transitions_.words[state];
  return name.substr(0, name.find(kStateWordMark));
}

}  // namespace lexivox
