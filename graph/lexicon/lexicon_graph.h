#ifndef LEXIVOX_GRAPH_LEXICON_LEXICON_GRAPH_H_
#define LEXIVOX_GRAPH_LEXICON_LEXICON_GRAPH_H_

#include <cstdint>

#include "acoustic/calibration.h"
#include "acoustic/topology.h"
#include "graph/fst/search_arc.h"
#include "graph/lexicon/lexicon.h"

namespace lexivox {

// The pronunciations that can be emitted next: some children of one node of the
// phone tree, each of which is a range of labels.
struct DestSet {
  TreeNodeId parent;
  Span<uint32_t> children;  // Counted from the parent's first.
};

using DestSetId = uint32_t;
inline constexpr DestSetId kNoDestSet = 0;

// The index of a state's first arc, with LexiconGraph's flags in the top bits.
using LexiconState = uint32_t;

// The word end between a word's last phone and the next one's first. Graphs are
// spliced there, so it is never plain.
struct Junction {
  PhoneId left;
  PhoneId right;
  LexiconState state;
};

// H∘C∘L, with a state for each emitting HMM state. Words share their prefixes
// until one is left, emit its label there, and share their suffixes afterwards.
// A word's last phone fans out by right context into word-end states, one for
// each pair of phones across the boundary.
struct LexiconGraph {
  // The state has a destSet, so composition gives it a potential.
  static constexpr LexiconState kLooksAhead = 1U << 31;
  // No arc has a label or another destSet, so composition changes none.
  static constexpr LexiconState kPlain = 1U << 30;

  struct ArcSets {
    DestSetId word;    // Just the arc's label, if it has one.
    DestSetId target;  // Of the state that the arc enters.
  };

  LexiconState start = 0;
  LexiconState pause = 0;  // The word-end state before silence; the final one.
  Array<SearchArc> arcs;
  Array<ArcSets> arc_sets;
  Array<TreeNode> tree;
  Array<uint32_t> dest_sets;  // At each id: parent, count, children.
  Array<Junction> junctions;

  static uint32_t FirstArc(LexiconState state) { return state & (kPlain - 1); }
  DestSet dest_set(DestSetId id) const {
    return {dest_sets[id], {&dest_sets[id + 2], dest_sets[id + 1]}};
  }
  const TreeNode& Child(TreeNodeId parent, uint32_t child) const {
    return tree[tree[parent].first_child + child];
  }

  template <class Archive>
  void Serialize(Archive& archive) {
    archive(start, pause, arcs, arc_sets, tree, dest_sets, junctions);
  }
};

}  // namespace lexivox

#endif  // LEXIVOX_GRAPH_LEXICON_LEXICON_GRAPH_H_
