#ifndef LEXIVOX_GRAPH_LEXICON_LEXICON_DRAFT_H_
#define LEXIVOX_GRAPH_LEXICON_LEXICON_DRAFT_H_

#include <cstdint>
#include <vector>

#include "base/id_table.h"
#include "graph/lexicon/lexicon_graph.h"

namespace lexivox {

// A LexiconGraph under construction. It merges equal states and equal destSets
// as they are added.
class LexiconDraft {
 public:
  using StateId = uint32_t;

  struct Arc {
    StateId target;
    float cost = 0;
    Label label = kNoLabel;
    DestSetId word_set = kNoDestSet;
  };
  using Arcs = std::vector<Arc>;

  explicit LexiconDraft(std::vector<TreeNode> tree);

  const TreeNode& node(TreeNodeId id) const { return tree_[id]; }
  // The nodes must be siblings, in order.
  DestSetId AddDestSet(Span<TreeNodeId> nodes);

  // Returns an equal state if there is one.
  StateId AddState(Emission emission, DestSetId dest_set, Span<Arc> arcs);
  // A state of its own whose arcs are set later, as a cycle needs.
  StateId ReserveState(Emission emission, DestSetId dest_set);
  void SetArcs(StateId state, Span<Arc> arcs);

  // Lays the states out depth first, so that a phone's states lie together.
  // The junctions name states of the draft.
  LexiconGraph Finish(StateId start, StateId pause,
                      std::vector<Junction> junctions);

 private:
  struct State {
    Emission emission;
    DestSetId dest_set;
    uint32_t first_arc;
    uint32_t num_arcs;
  };

  Span<Arc> ArcsOf(StateId state) const {
    return {arcs_.data() + states_[state].first_arc, states_[state].num_arcs};
  }
  DestSetId StoreDestSet(Span<TreeNodeId> nodes);
  bool IsDestSet(DestSetId id, Span<TreeNodeId> nodes) const;
  LexiconState FlagsOf(StateId state) const;

  std::vector<TreeNode> tree_;
  std::vector<TreeNodeId> parents_;
  std::vector<uint32_t> dest_sets_ = {0};
  std::vector<DestSetId> single_sets_;  // By node.
  IdTable larger_sets_;
  std::vector<State> states_;
  Arcs arcs_;
  IdTable shared_states_;
};

}  // namespace lexivox

#endif  // LEXIVOX_GRAPH_LEXICON_LEXICON_DRAFT_H_
