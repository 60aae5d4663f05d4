#include "graph/lexicon/lexicon_draft.h"

#include <algorithm>
#include <string_view>
#include <utility>

#include "base/archive.h"

namespace lexivox {

LexiconDraft::LexiconDraft(std::vector<TreeNode> tree)
    : tree_(std::move(tree)),
      parents_(tree_.size()),
      single_sets_(tree_.size()) {
  for (TreeNodeId id = 0; id < tree_.size(); ++id)
    std::fill_n(parents_.begin() + tree_[id].first_child,
                tree_[id].num_children, id);
}

DestSetId LexiconDraft::AddDestSet(Span<TreeNodeId> nodes) {
  // All the children of a node are that node, so equal sets get equal ids.
  while (parents_[nodes[0]] != kTreeRoot &&
         nodes.size() == tree_[parents_[nodes[0]]].num_children)
    nodes = {&parents_[nodes[0]], 1};
  if (nodes.size() == 1) {
    DestSetId& id = single_sets_[nodes[0]];
    return id != kNoDestSet ? id : id = StoreDestSet(nodes);
  }
  const auto new_id = static_cast<int>(dest_sets_.size());
  const int id = larger_sets_.FindOrAdd(
      HashBytes(BytesOf(nodes)), new_id,
      [&](int known) { return IsDestSet(known, nodes); });
  return id == new_id ? StoreDestSet(nodes) : id;
}

bool LexiconDraft::IsDestSet(DestSetId id, Span<TreeNodeId> nodes) const {
  const TreeNodeId parent = dest_sets_[id];
  return dest_sets_[id + 1] == nodes.size() &&
         std::equal(nodes.begin(), nodes.end(), &dest_sets_[id + 2],
                    [&](TreeNodeId node, uint32_t child) {
                      return node == tree_[parent].first_child + child;
                    });
}

DestSetId LexiconDraft::StoreDestSet(Span<TreeNodeId> nodes) {
  const DestSetId id = dest_sets_.size();
  const TreeNodeId parent = parents_[nodes[0]];
  dest_sets_.push_back(parent);
  dest_sets_.push_back(nodes.size());
  for (const TreeNodeId child : nodes)
    dest_sets_.push_back(child - tree_[parent].first_child);
  return id;
}

LexiconDraft::StateId LexiconDraft::AddState(Emission emission,
                                             DestSetId dest_set,
                                             Span<Arc> arcs) {
  const std::string_view emitted = BytesOf<Emission>({&emission, 1});
  const auto new_id = static_cast<int>(states_.size());
  const int id = shared_states_.FindOrAdd(
      HashBytes(BytesOf(arcs), HashBytes(emitted, dest_set)), new_id,
      [&](int known) {
        const State& state = states_[known];
        return state.dest_set == dest_set &&
               BytesOf<Emission>({&state.emission, 1}) == emitted &&
               BytesOf(ArcsOf(known)) == BytesOf(arcs);
      });
  if (id == new_id) SetArcs(ReserveState(emission, dest_set), arcs);
  return id;
}

LexiconDraft::StateId LexiconDraft::ReserveState(Emission emission,
                                                 DestSetId dest_set) {
  states_.push_back({emission, dest_set, 0, 0});
  return states_.size() - 1;
}

void LexiconDraft::SetArcs(StateId state, Span<Arc> arcs) {
  states_[state].first_arc = arcs_.size();
  states_[state].num_arcs = arcs.size();
  arcs_.insert(arcs_.end(), arcs.begin(), arcs.end());
  if (arcs_.size() >= LexiconGraph::kPlain)
    Fail("the lexicon has more than 2^30 arcs; use fewer words");
}

LexiconState LexiconDraft::FlagsOf(StateId state) const {
  const DestSetId dest_set = states_[state].dest_set;
  const Span<Arc> arcs = ArcsOf(state);
  const bool is_plain =
      std::all_of(arcs.begin(), arcs.end(), [&](const Arc& arc) {
        return arc.label == kNoLabel &&
               states_[arc.target].dest_set == dest_set;
      });
  return (is_plain ? LexiconGraph::kPlain : 0) |
         (dest_set != kNoDestSet ? LexiconGraph::kLooksAhead : 0);
}

LexiconGraph LexiconDraft::Finish(StateId start, StateId pause,
                                  std::vector<Junction> junctions) {
  constexpr LexiconState kUnplaced = ~LexiconState{0};
  std::vector<LexiconState> placed(states_.size(), kUnplaced);
  std::vector<StateId> order;
  uint32_t num_arcs = 0;
  std::vector<StateId> stack;
  for (const Junction& junction : junctions) stack.push_back(junction.state);
  for (stack.push_back(start); !stack.empty();) {
    const StateId state = stack.back();
    stack.pop_back();
    if (placed[state] != kUnplaced) continue;
    placed[state] = num_arcs | FlagsOf(state);
    num_arcs += states_[state].num_arcs;
    order.push_back(state);
    for (const Arc& arc : ArcsOf(state)) stack.push_back(arc.target);
  }
  for (Junction& junction : junctions)
    junction.state = placed[junction.state] &= ~LexiconGraph::kPlain;
  std::vector<SearchArc> arcs;
  std::vector<LexiconGraph::ArcSets> arc_sets;
  arcs.reserve(num_arcs);
  arc_sets.reserve(num_arcs);
  for (const StateId state : order) {
    for (const Arc& arc : ArcsOf(state)) {
      arcs.push_back({placed[state] ^ placed[arc.target], arc.cost, 0,
                      arc.label, 0, states_[arc.target].emission});
      arc_sets.push_back({arc.word_set, states_[arc.target].dest_set});
    }
    arcs.back().is_last = 1;
  }
  return {placed[start],       placed[pause],    std::move(arcs),
          std::move(arc_sets), std::move(tree_), std::move(dest_sets_),
          std::move(junctions)};
}

}  // namespace lexivox
