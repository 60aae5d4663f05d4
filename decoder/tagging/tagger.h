#ifndef LEXIVOX_DECODER_TAGGING_TAGGER_H_
#define LEXIVOX_DECODER_TAGGING_TAGGER_H_

#include <string>
#include <string_view>
#include <vector>

#include "decoder/tagging/tag_counts.h"
#include "graph/fst/acceptor.h"

namespace lexivox {

// A hidden Markov model of part-of-speech tags. Immutable.
class Tagger {
 public:
  // A state that can emit a token: a label of the transition grammar.
  struct Reading {
    Label state;
    float cost;
  };

  Tagger() = default;
  explicit Tagger(const TagCounts& counts);
  // Reads a tagger file, or for an empty path the installed English tables.
  static Tagger Load(const std::string& path);

  // Splits a recognizer's word as the treebank does: "Don't" is "do", "n't".
  std::vector<std::string> Tokenize(std::string_view word) const;
  // Never empty. An unknown token is judged by its ending.
  std::vector<Reading> Readings(std::string_view token) const;
  std::string_view TagOf(Label state) const;

  const Acceptor& transitions() const { return transitions_.acceptor; }
  bool is_universal() const { return is_universal_; }

  template <class Archive>
  void Serialize(Archive& archive) {
    archive(is_universal_, transitions_, state_counts_, words_, endings_);
  }

 private:
  struct Count {
    Label state;
    float count;
  };

  // Counts of states, by sorted keys.
  struct CountTable {
    StringTable keys;
    RaggedArray<Count> rows;

    Span<Count> Find(std::string_view key) const;

    template <class Archive>
    void Serialize(Archive& archive) {
      archive(keys, rows);
    }
  };

  std::vector<double> GuessFromEnding(std::string_view token) const;

  bool is_universal_ = false;
  WordAcceptor transitions_;
  Array<float> state_counts_;
  CountTable words_;
  CountTable endings_;
};

}  // namespace lexivox

#endif  // LEXIVOX_DECODER_TAGGING_TAGGER_H_
