#ifndef LEXIVOX_GRAPH_LM_NGRAM_MODEL_H_
#define LEXIVOX_GRAPH_LM_NGRAM_MODEL_H_

#include <string>
#include <vector>

#include "graph/fst/acceptor.h"
#include "graph/fst/vocabulary.h"
#include "graph/lm/ngram_table.h"

namespace lexivox {

inline constexpr size_t kMaxNgramOrder = 16;
// ARPA's -99, which stands for a probability of zero.
inline constexpr float kImpossibleCost = static_cast<float>(99 * kLogOf10);

// A backoff n-gram model as an ARPA file has it: the form in which models are
// read, estimated and changed. ToAcceptor() gives the form that is searched.
class NgramModel {
 public:
  enum class Tables { kAny, kSortedAndWhole };

  // Sorts the tables, which hold orders 1, 2 and so on, and adds every missing
  // prefix and suffix at the cost that backing off gave it.
  NgramModel(Vocabulary vocabulary, std::vector<NgramTable> tables,
             Tables state = Tables::kAny);

  size_t order() const { return tables_.size(); }
  const Vocabulary& vocabulary() const { return vocabulary_; }
  const NgramTable& table(size_t order) const { return tables_[order - 1]; }

  // Gives each word that the model lacks in any letter case a 1-gram.
  void AddWords(const StringTable& words, float cost);

  // Those that it has, in any letter case, get at most this cost as 1-grams.
  void FavorWords(const StringTable& words, float cost);
  // Those that it has only in another letter case take these spellings.
  void Respell(Span<std::string> words);

  // The cost of the last word after the others, by the backoff formula.
  float Cost(Span<WordId> ngram) const;

  // A state for each history, with the sentence ends as its start and finals.
  WordAcceptor ToAcceptor() const;

 private:
  void AddMissingParts(const NgramTable& longer, NgramTable* shorter) const;

  Vocabulary vocabulary_;
  std::vector<NgramTable> tables_;
};

}  // namespace lexivox

#endif  // LEXIVOX_GRAPH_LM_NGRAM_MODEL_H_
