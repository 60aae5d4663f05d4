#ifndef LEXIVOX_GRAPH_LEXICON_LETTER_CONTEXTS_H_
#define LEXIVOX_GRAPH_LEXICON_LETTER_CONTEXTS_H_

#include <vector>

#include "base/array.h"
#include "graph/fst/labels.h"

namespace lexivox {

// Judges each letter's graphone by the letters on both sides of it and by the
// word's ends, which an n-gram model cannot see all at once. It is a log-linear
// model of hashed features. Labels are graphones; those of one letter lie
// together. Immutable.
class LetterContexts {
 public:
  LetterContexts() = default;
  // `letters` has the letter of each label.
  LetterContexts(const std::vector<std::vector<Label>>& words,
                 const std::vector<char32_t>& letters);

  // Of the labels given their letters, in nats.
  double Cost(Span<Label> word) const;

  template <class Archive>
  void Serialize(Archive& archive) {
    archive(rivals_, weights_);
  }

 private:
  // The labels of one letter.
  struct Rivals {
    Label first;
    uint32_t count;
  };

  // Where the weights of each feature of word[index] begin.
  std::vector<uint32_t> Features(Span<Label> word, size_t index,
                                 size_t num_weights) const;
  static std::vector<float> Chances(Span<uint32_t> features, uint32_t count,
                                    const float* weights);

  Array<Rivals> rivals_;  // By label.
  Array<float> weights_;
};

}  // namespace lexivox

#endif  // LEXIVOX_GRAPH_LEXICON_LETTER_CONTEXTS_H_
