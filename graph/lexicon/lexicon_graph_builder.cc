#include "graph/lexicon/lexicon_graph_builder.h"

#include <algorithm>
#include <array>
#include <map>
#include <tuple>
#include <unordered_map>
#include <utility>

#include "graph/lexicon/lexicon_draft.h"

namespace lexivox {
namespace {

// Builds the graph from the ends of words backwards. Each function returns the
// arcs that enter some part of it, for the states before to copy.
class LexiconGraphBuilder {
 public:
  LexiconGraphBuilder(const Topology& topology, const Lexicon& lexicon,
                      const LexiconGraphOptions& options)
      : topology_(topology),
        lexicon_(lexicon),
        options_(options),
        draft_(BuildPhoneTree(lexicon)),
        pause_(draft_.ReserveState(
            NonEmitting(topology.WordEnd(topology.silence, topology.silence)),
            kNoDestSet)) {
    for (const Junction& junction : options.host_junctions)
      first_nodes_[junction.right] = kTreeRoot;
    for (const TreeNodeId node : ChildrenOf(kTreeRoot))
      first_nodes_[PhoneOf(node, 0)] = node;
  }

  LexiconGraph Build() {
    Arcs after_filler = {{pause_}};
    for (const auto& [phone, node] : first_nodes_)
      after_filler.push_back(EnterJunction(topology_.silence, phone));
    for (const Junction& junction : options_.host_junctions)
      JunctionsAfter(junction.left);
    Arcs fillers;
    const auto add_filler = [&](PhoneId phone, float cost) {
      Append(EnterPhones({{topology_.hmms.states[topology_.FillerHmm(phone)],
                           &after_filler}}),
             cost, &fillers);
    };
    add_filler(topology_.silence, options_.costs.silence);
    for (const PhoneId noise : topology_.noises)
      add_filler(noise, options_.costs.noise);
    draft_.SetArcs(pause_, fillers);
    std::vector<Junction> junctions;
    while (!open_junctions_.empty()) {
      const Junction junction = junctions.emplace_back(open_junctions_.back());
      open_junctions_.pop_back();
      draft_.SetArcs(junction.state, EnterWords(junction.left, junction.right));
    }
    return draft_.Finish(
        draft_.AddState(NonEmitting(kEpsilonSenone), kNoDestSet, after_filler),
        pause_, std::move(junctions));
  }

 private:
  using Arc = LexiconDraft::Arc;
  using Arcs = LexiconDraft::Arcs;

  // One of the HMMs that can come next, and what follows it.
  struct Branch {
    Span<HmmStateId> states;
    const Arcs* exits;
    // What it looks ahead to; the root if nothing.
    TreeNodeId node = kTreeRoot;
    uint32_t first_looking_state = 0;
    bool owes_label = false;  // Of `node`, which is then a leaf.
  };

  bool IsLeaf(TreeNodeId node) const {
    return draft_.node(node).num_children == 0;
  }
  Label LabelOf(TreeNodeId node) const { return draft_.node(node).first_label; }
  PhoneId PhoneOf(TreeNodeId node, size_t index) const {
    return lexicon_.phones[LabelOf(node)][index];
  }

  std::vector<TreeNodeId> ChildrenOf(TreeNodeId node) const {
    std::vector<TreeNodeId> children(draft_.node(node).num_children);
    for (size_t i = 0; i < children.size(); ++i)
      children[i] = draft_.node(node).first_child + i;
    return children;
  }

  Span<HmmStateId> StatesOf(Triphone triphone) const {
    return topology_.hmms.states[topology_.tying.Hmm(triphone)];
  }

  static void Append(const Arcs& arcs, float cost, Arcs* out) {
    for (Arc arc : arcs) {
      arc.cost += cost;
      out->push_back(arc);
    }
  }

  Arcs WithLabel(TreeNodeId leaf, Arcs arcs) {
    for (Arc& arc : arcs)
      arc = {arc.target, arc.cost + lexicon_.cost_of[LabelOf(leaf)],
             LabelOf(leaf), draft_.AddDestSet({&leaf, 1})};
    return arcs;
  }

  // What a word's end sees of the words that begin with a phone.
  TreeNodeId NodeAhead(PhoneId first) const {
    return options_.host_junctions.empty() ? first_nodes_.at(first) : kTreeRoot;
  }

  Arc EnterJunction(PhoneId left, PhoneId right) {
    const auto [entry, is_new] = junctions_.try_emplace({left, right});
    if (is_new) {
      const TreeNodeId node = NodeAhead(right);
      entry->second = draft_.ReserveState(
          NonEmitting(topology_.WordEnd(left, right)),
          node == kTreeRoot ? kNoDestSet : draft_.AddDestSet({&node, 1}));
      open_junctions_.push_back({left, right, entry->second});
    }
    return {entry->second, options_.costs.word};
  }

  // For each first phone, and last for a pause.
  const std::vector<Arcs>& JunctionsAfter(PhoneId left) {
    std::vector<Arcs>& exits = junction_entries_[left];
    if (!exits.empty()) return exits;
    for (const auto& [phone, node] : first_nodes_)
      exits.push_back({EnterJunction(left, phone)});
    exits.push_back({{pause_}});
    return exits;
  }

  Arcs EnterWords(PhoneId left, PhoneId first) {
    const TreeNodeId node = first_nodes_.at(first);
    if (node == kTreeRoot) return {{pause_, kInfiniteCost}};
    return IsLeaf(node) ? WithLabel(node, EnterTail(LabelOf(node), 0, left))
                        : EnterNode(node, 0, left);
  }

  // Phone `index` of the words of an inner node, and all that follows.
  Arcs EnterNode(TreeNodeId node, size_t index, PhoneId left) {
    const PhoneId phone = PhoneOf(node, index);
    Arcs arcs;
    std::vector<Branch> branches;
    for (const TreeNodeId child : ChildrenOf(node)) {
      if (lexicon_.phones[LabelOf(child)].size() == index + 1) {
        Append(WithLabel(child, EnterTail(LabelOf(child), index, left)), 0,
               &arcs);
        continue;
      }
      Arcs& exits = node_entries_[child];
      if (exits.empty())
        exits = IsLeaf(child) ? EnterTail(LabelOf(child), index + 1, phone)
                              : EnterNode(child, index + 1, phone);
      const WordPosition position =
          index == 0 ? WordPosition::kBegin : WordPosition::kInternal;
      branches.push_back(
          {StatesOf({left, phone, PhoneOf(child, index + 1), position}), &exits,
           child, 0, IsLeaf(child)});
    }
    Append(EnterPhones(std::move(branches)), 0, &arcs);
    return arcs;
  }

  // The phones of one pronunciation from `index` on, with its label emitted.
  Arcs EnterTail(Label label, size_t index, PhoneId left) {
    const Span<PhoneId> phones = lexicon_.phones[label];
    const WordPosition position = PositionInWord(index, phones.size());
    if (index + 1 == phones.size())
      return EnterLastPhone(left, phones[index], position);
    const Arcs exits = EnterTail(label, index + 1, phones[index]);
    return EnterPhones(
        {{StatesOf({left, phones[index], phones[index + 1], position}),
          &exits}});
  }

  const Arcs& EnterLastPhone(PhoneId left, PhoneId phone,
                             WordPosition position) {
    Arcs& arcs = last_phones_[{left, phone, position}];
    if (!arcs.empty()) return arcs;
    const std::vector<Arcs>& exits = JunctionsAfter(phone);
    std::vector<Branch> branches = {
        {StatesOf({left, phone, topology_.silence, position}), &exits.back()}};
    for (const auto& [next, node] : first_nodes_) {
      branches.push_back({StatesOf({left, phone, next, position}),
                          &exits[branches.size() - 1], NodeAhead(next),
                          options_.first_cross_word_state});
    }
    return arcs = EnterPhones(std::move(branches));
  }

  // Alternative HMMs, which share states as far as they agree.
  Arcs EnterPhones(std::vector<Branch> branches) {
    Arcs arcs;
    const auto cyclic = std::stable_partition(
        branches.begin(), branches.end(),
        [&](const Branch& branch) { return !HasCycle(branch.states); });
    std::for_each(cyclic, branches.end(), [&](const Branch& branch) {
      Append(EnterCyclicHmm(branch), 0, &arcs);
    });
    branches.erase(cyclic, branches.end());
    std::stable_sort(
        branches.begin(), branches.end(), [](const Branch& a, const Branch& b) {
          return std::lexicographical_compare(a.states.begin(), a.states.end(),
                                              b.states.begin(), b.states.end());
        });
    EnterStates(branches, 0, 0, &arcs);
    return arcs;
  }

  // Adds an arc to each distinct state that the sorted branches have at
  // `position`.
  void EnterStates(Span<Branch> branches, uint32_t position, float cost,
                   Arcs* out) {
    for (size_t first = 0, end = 0; first < branches.size(); first = end) {
      const HmmStateId* prefix = branches[first].states.data();
      end = first + 1;
      while (end < branches.size() && std::equal(prefix, prefix + position + 1,
                                                 branches[end].states.data()))
        ++end;
      if (end == first + 1 && branches[first].owes_label) {
        const Branch unlabelled{branches[first].states, branches[first].exits};
        Append(WithLabel(branches[first].node,
                         {{AddSharedState({&unlabelled, 1}, position)}}),
               cost, out);
      } else {
        out->push_back(
            {AddSharedState(branches.Slice(first, end), position), cost});
      }
    }
  }

  LexiconDraft::StateId AddSharedState(Span<Branch> group, uint32_t position) {
    const HmmStateId state = group[0].states[position];
    // Calls within this one are for later positions.
    Arcs& arcs = arcs_by_position_[position];
    arcs.clear();
    for (const HmmTransition& transition : topology_.hmms.transitions[state]) {
      if (transition.to < group[0].states.size()) {
        EnterStates(group, transition.to, transition.cost, &arcs);
        continue;
      }
      for (const Branch& branch : group)
        Append(branch.owes_label ? WithLabel(branch.node, *branch.exits)
                                 : *branch.exits,
               transition.cost, &arcs);
    }
    return draft_.AddState(topology_.hmms.emissions[state],
                           DestSetOf(group, position), arcs);
  }

  DestSetId DestSetOf(Span<Branch> group, uint32_t position) {
    set_nodes_.clear();
    for (const Branch& branch : group) {
      if (branch.node == kTreeRoot || position < branch.first_looking_state)
        return kNoDestSet;
      set_nodes_.push_back(branch.node);
    }
    std::sort(set_nodes_.begin(), set_nodes_.end());
    return draft_.AddDestSet(set_nodes_);
  }

  bool HasCycle(Span<HmmStateId> states) const {
    for (size_t position = 1; position < states.size(); ++position) {
      if (topology_.hmms.transitions[states[position]].front().to < position)
        return true;
    }
    return false;
  }

  // An HMM that can step backwards, as Kaldi's silence does, shares no states.
  Arcs EnterCyclicHmm(const Branch& branch) {
    const DestSetId dest_set =
        branch.owes_label ? kNoDestSet : DestSetOf({&branch, 1}, 0);
    std::vector<LexiconDraft::StateId> ids;
    for (const HmmStateId state : branch.states)
      ids.push_back(
          draft_.ReserveState(topology_.hmms.emissions[state], dest_set));
    for (size_t position = 0; position < ids.size(); ++position) {
      Arcs arcs;
      for (const HmmTransition& transition :
           topology_.hmms.transitions[branch.states[position]]) {
        Append(transition.to < ids.size() ? Arcs{{ids[transition.to]}}
                                          : *branch.exits,
               transition.cost, &arcs);
      }
      draft_.SetArcs(ids[position], arcs);
    }
    return branch.owes_label ? WithLabel(branch.node, {{ids[0]}})
                             : Arcs{{ids[0]}};
  }

  const Topology& topology_;
  const Lexicon& lexicon_;
  LexiconGraphOptions options_;
  LexiconDraft draft_;
  LexiconDraft::StateId pause_;
  // The words that begin with each phone; the root if only the host has any.
  std::map<PhoneId, TreeNodeId> first_nodes_;
  std::map<std::pair<PhoneId, PhoneId>, LexiconDraft::StateId> junctions_;
  std::vector<Junction> open_junctions_;
  std::map<PhoneId, std::vector<Arcs>> junction_entries_;
  std::unordered_map<TreeNodeId, Arcs> node_entries_;
  std::map<std::tuple<PhoneId, PhoneId, WordPosition>, Arcs> last_phones_;
  // Scratch space.
  std::array<Arcs, kMaxHmmStates> arcs_by_position_;
  std::vector<TreeNodeId> set_nodes_;
};

}  // namespace

LexiconGraph BuildLexiconGraph(const Topology& topology, const Lexicon& lexicon,
                               const LexiconGraphOptions& options) {
  return LexiconGraphBuilder(topology, lexicon, options).Build();
}

}  // namespace lexivox
