#ifndef LEXIVOX_GRAPH_STATIC_PHONE_ALPHABET_H_
#define LEXIVOX_GRAPH_STATIC_PHONE_ALPHABET_H_

#include <string>
#include <vector>

#include "acoustic/topology.h"
#include "graph/lexicon/lexicon.h"

namespace lexivox {

// The labels between C and P: phones, then silence and noises as they stand
// between words, then the auxiliary symbols. #0 is a backoff. Every word and
// filler ends in one of #1, #2 and so on, which tells homophones apart, and a
// word from the start of a longer one. The last two choose a half of a tree
// node; see exact_composition.h.
class PhoneAlphabet {
 public:
  PhoneAlphabet(const Topology& topology, const Lexicon& lexicon);

  const std::vector<PhoneId>& fillers() const { return fillers_; }
  static int Phone(PhoneId phone) { return 1 + phone; }
  int Filler(size_t index) const {
    return 1 + num_phones_ + static_cast<int>(index);
  }
  int Auxiliary(int number) const { return Filler(fillers_.size()) + number; }
  int Half(int half) const { return Auxiliary(num_word_ends_ + 1 + half); }
  int num_word_ends() const { return num_word_ends_; }
  int num_auxiliaries() const { return num_word_ends_ + 3; }

  // A pronunciation's phones and its auxiliary symbol.
  Span<int> Spelling(Label label) const { return spellings_[label]; }
  const std::vector<std::string>& names() const { return names_; }

 private:
  int num_phones_;
  std::vector<PhoneId> fillers_;
  int num_word_ends_ = 1;
  RaggedArray<int> spellings_;
  std::vector<std::string> names_;
};

}  // namespace lexivox

#endif  // LEXIVOX_GRAPH_STATIC_PHONE_ALPHABET_H_
