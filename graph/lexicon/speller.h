#ifndef LEXIVOX_GRAPH_LEXICON_SPELLER_H_
#define LEXIVOX_GRAPH_LEXICON_SPELLER_H_

#include <memory>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "acoustic/ctc/label_set.h"
#include "graph/lexicon/dictionary.h"

namespace lexivox {

// Writes words in a CTC model's labels, which makes a dictionary needless.
class Speller {
 public:
  explicit Speller(std::shared_ptr<const LabelSet> labels);

  const LabelSet& labels() const { return *labels_; }
  // The ways in which the model may write it, with and without a capital. None
  // unless labels cover all of its characters.
  std::vector<Pronunciation> Spell(std::string_view word) const;
  // Of two words that count as one.
  void Append(Span<PhoneId> second, std::vector<PhoneId>* first) const;
  // A lexicon's words have no boundary at their ends.
  void Trim(std::vector<PhoneId>* word) const;

 private:
  using Cut = std::vector<PhoneId>;

  void AddWays(const std::string& word, std::vector<Pronunciation>* ways) const;
  std::vector<Cut> LikeliestCuts(const std::string& marked) const;
  Cut MergedPairs(const std::string& marked) const;

  std::shared_ptr<const LabelSet> labels_;
  // By text, which has kWordMark before it at the start of a word.
  std::unordered_map<std::string, PhoneId> pieces_;
  size_t longest_ = 0;
  bool has_capitals_ = false;
};

// The pronunciations that together are any word.
std::vector<Pronunciation> AnySpelling(const LabelSet& labels);

}  // namespace lexivox

#endif  // LEXIVOX_GRAPH_LEXICON_SPELLER_H_
