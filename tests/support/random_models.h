#ifndef LEXIVOX_TESTS_SUPPORT_RANDOM_MODELS_H_
#define LEXIVOX_TESTS_SUPPORT_RANDOM_MODELS_H_

#include <map>
#include <random>
#include <string>
#include <vector>

#include "acoustic/calibration.h"
#include "acoustic/topology.h"
#include "graph/fst/acceptor.h"
#include "graph/lexicon/lexicon.h"

namespace lexivox {

class Random {
 public:
  explicit Random(int seed) : engine_(seed) {}

  // Within [min, max].
  int Integer(int min, int max) {
    return min + static_cast<int>(engine_() % (max - min + 1));
  }
  float Real(float min, float max) {
    return min + (max - min) * static_cast<float>(engine_() % 100000) / 100000;
  }
  bool Chance(float probability) { return Real(0, 1) < probability; }

 private:
  std::mt19937 engine_;
};

using Words = std::vector<std::string>;

// A backoff model with arbitrary weights, so that backing off is often cheaper
// than the n-gram, and with many prefixes and suffixes missing.
class RandomArpa {
 public:
  RandomArpa(int num_words, int order, Random* random);

  const Words& words() const { return words_; }
  std::string Text() const;
  WordAcceptor ToAcceptor() const;
  // In nats, with both sentence ends, by the recursion that defines the format.
  double SentenceCost(const Words& sentence) const;
  // Two of its n-grams in a row, less the sentence ends.
  Words LikelySentence(Random* random) const;

 private:
  struct Entry {
    double log_probability;
    double log_backoff;
  };

  double LogProbability(const Words& ngram) const;

  size_t order_;
  Words words_;
  std::map<Words, Entry> entries_;
};

// Every string of the words up to a length.
std::vector<Words> AllSentences(const Words& words, size_t max_length);
std::vector<Label> ToLabels(const StringTable& vocabulary,
                            const Words& sentence);

// A cyclic, nondeterministic grammar in which every state can end.
WordAcceptor RandomFiniteStateAcceptor(int num_words, Random* random);

inline constexpr int kNumRandomSenones = 14;
// Phones, tying and HMMs of one to three states, some with skips or cycles.
// Phone 0 is silence and phone 1 noise. There are no Gaussians.
Topology RandomHmms(Random* random);
// Short words from few phones, so homophones and shared prefixes are common.
Lexicon RandomLexicon(const StringTable& words, const Topology& model,
                      Random* random);

}  // namespace lexivox

#endif  // LEXIVOX_TESTS_SUPPORT_RANDOM_MODELS_H_
