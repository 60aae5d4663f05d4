#ifndef LEXIVOX_GRAPH_LEXICON_SPELLING_RULES_H_
#define LEXIVOX_GRAPH_LEXICON_SPELLING_RULES_H_

#include <string_view>
#include <vector>

#include "graph/fst/acceptor.h"
#include "graph/lexicon/dictionary.h"
#include "graph/lexicon/graphones.h"
#include "graph/lexicon/letter_contexts.h"

namespace lexivox {

// Letter-to-sound rules that are learned from a dictionary. An n-gram model of
// its words as rows of graphones (Bisani and Ney, 2008) proposes some ways, and
// the letters' contexts help to choose among them. Immutable.
class SpellingRules {
 public:
  SpellingRules() = default;  // They guess nothing.
  // Takes seconds for a large dictionary. A tiny one teaches nothing.
  SpellingRules(const Dictionary& dictionary, const PhoneFinder& phones);

  bool empty() const { return graphones_.empty(); }
  // Without marks for the places in the word. Empty if it has no letter, or a
  // character that the dictionary does not use.
  std::vector<PhoneId> Guess(std::string_view word) const;

  template <class Archive>
  void Serialize(Archive& archive) {
    archive(graphones_, ngrams_, contexts_);
  }

 private:
  struct Way {
    std::vector<Label> labels;
    double cost = 0;  // By the n-grams.
  };

  // Or of the next that there is.
  Label LabelOf(Graphone graphone) const;
  std::vector<Way> BestWays(const std::u32string& letters) const;

  Array<uint64_t> graphones_;  // Their keys, in order. Labels count from 1.
  Acceptor ngrams_;
  LetterContexts contexts_;
};

}  // namespace lexivox

#endif  // LEXIVOX_GRAPH_LEXICON_SPELLING_RULES_H_
