#ifndef LEXIVOX_GRAPH_LEXICON_LEXICON_H_
#define LEXIVOX_GRAPH_LEXICON_LEXICON_H_

#include <vector>

#include "base/ragged_array.h"
#include "graph/fst/labels.h"
#include "graph/lexicon/dictionary.h"

namespace lexivox {

// The pronunciations of a vocabulary. Their labels count from 1 in depth-first
// order of the phone tree, so those with a common prefix form a range.
struct Lexicon {
  StringTable words;
  Array<WordId> word_of;        // By label.
  Array<float> cost_of;         // By label.
  RaggedArray<PhoneId> phones;  // By label.
  RaggedArray<Label> labels;    // By word.

  Label end_label() const { return word_of.size(); }

  template <class Archive>
  void Serialize(Archive& archive) {
    archive(words, word_of, cost_of, phones, labels);
  }
};

// `pronunciations` has those of each of the words.
Lexicon BuildLexicon(
    const StringTable& words,
    const std::vector<std::vector<Pronunciation>>& pronunciations);

// For looking words up; its labels are not in the order of a phone tree. Those
// of `second` count on from the first's, and so do its words, from its entry 0.
Lexicon JoinLexicons(const Lexicon& first, const Lexicon& second);

using TreeNodeId = uint32_t;
inline constexpr TreeNodeId kTreeRoot = 0;

// A node of the phone tree: the pronunciations that share a prefix. Its
// children divide them by the next phone, with a leaf for each that ends there.
// A node other than the root that holds one pronunciation is a leaf.
struct TreeNode {
  Label first_label;
  Label end_label;
  TreeNodeId first_child;
  uint32_t num_children;
};

std::vector<TreeNode> BuildPhoneTree(const Lexicon& lexicon);

}  // namespace lexivox

#endif  // LEXIVOX_GRAPH_LEXICON_LEXICON_H_
