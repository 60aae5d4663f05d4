#include "graph/lexicon/ctc_graph_builder.h"

#include <map>
#include <optional>

#include "graph/lexicon/lexicon_draft.h"

namespace lexivox {
namespace {

// Arcs into many labels' states. Word pieces run to thousands, so they are
// reached through groups, which the search enters only if a label of theirs
// fits the frame.
class LabelFan {
 public:
  using Arcs = LexiconDraft::Arcs;
  using Entries = std::map<PhoneId, LexiconDraft::Arc>;

  LabelFan(LexiconDraft* draft, Entries entries)
      : draft_(*draft), entries_(std::move(entries)) {
    constexpr size_t kMostDirectEntries = 64;
    if (entries_.size() <= kMostDirectEntries) return;
    std::map<SenoneId, Arcs> members;
    for (const auto& [label, arc] : entries_)
      members[GroupOfLabel(label)].push_back(arc);
    for (const auto& [group, arcs] : members)
      groups_[group] = {draft_.AddState(NonEmitting(group), kNoDestSet, arcs)};
  }

  Arcs AllBut(PhoneId left_out) {
    if (groups_.empty()) return Within(0, kAnyLabels, left_out);
    if (entries_.count(left_out) == 0) return GroupsBut(0);
    const size_t first = left_out - left_out % kLabelsInGroup;
    Arcs arcs = Within(first, first + kLabelsInGroup, left_out);
    const auto [others, is_new] = others_.try_emplace(GroupOfLabel(left_out));
    if (is_new)
      others->second = {draft_.AddState(NonEmitting(kEpsilonSenone), kNoDestSet,
                                        GroupsBut(others->first))};
    arcs.push_back(others->second);
    return arcs;
  }

 private:
  Arcs Within(size_t first, size_t end, PhoneId left_out) const {
    Arcs arcs;
    for (auto entry = entries_.lower_bound(first);
         entry != entries_.end() && entry->first < end; ++entry) {
      if (entry->first != left_out) arcs.push_back(entry->second);
    }
    return arcs;
  }

  Arcs GroupsBut(SenoneId left_out) const {
    Arcs arcs;
    for (const auto& [group, arc] : groups_) {
      if (group != left_out) arcs.push_back(arc);
    }
    return arcs;
  }

  LexiconDraft& draft_;
  Entries entries_;
  // By group: the arc into it, and one into all others.
  std::map<SenoneId, LexiconDraft::Arc> groups_;
  std::map<SenoneId, LexiconDraft::Arc> others_;
};

// Each Enter...() returns the arc into some part of the graph.
class CtcGraphBuilder {
 public:
  CtcGraphBuilder(const LabelSet& labels, const Lexicon& lexicon,
                  const LexiconGraphOptions& options)
      : labels_(labels),
        lexicon_(lexicon),
        options_(options),
        draft_(BuildPhoneTree(lexicon)),
        closing_(Reserve(kClosingSenone)),
        word_end_(Reserve(kWordEndSenone)) {
    for (size_t i = 0; i < labels.size(); ++i) has_starts_ |= labels[i].starts;
  }

  LexiconGraph Build() {
    draft_.SetArcs(closing_, Arcs{Nowhere()});
    const StateId start = AddPauses();
    const TreeNode root = draft_.node(kTreeRoot);
    for (uint32_t i = 0; i < root.num_children; ++i) {
      const PhoneId first = LabelAt(root.first_child + i, 0);
      Arc arc = EnterNode(root.first_child + i, 0);
      arc.cost += options_.costs.word;
      entries_[first] = arc;
      // A graph that is spliced into this one may end a word so.
      JunctionAfter(first);
    }
    for (const Junction& junction : options_.host_junctions) {
      if (junction.left != kAnyLabels) JunctionAfter(junction.left);
    }
    return draft_.Finish(start, closing_, FinishJunctions());
  }

 private:
  using Arc = LexiconDraft::Arc;
  using Arcs = LexiconDraft::Arcs;
  using StateId = LexiconDraft::StateId;
  using Entries = LabelFan::Entries;

  static Emission EmissionOf(PhoneId label) {
    return {static_cast<SenoneId>(label), LoopCost(0)};
  }

  StateId Reserve(SenoneId stand_in) {
    return draft_.ReserveState(NonEmitting(stand_in), kNoDestSet);
  }

  Arc Nowhere() const { return {closing_, kInfiniteCost}; }

  PhoneId LabelAt(TreeNodeId node, size_t index) const {
    return lexicon_.phones[draft_.node(node).first_label][index];
  }

  // From there any word may begin that needs no boundary and has another first
  // label. With kAnyLabels, any word at all.
  Arc JunctionAfter(PhoneId last) {
    if (last != kAnyLabels && !labels_[last].starts) last = labels_.blank();
    const auto [entry, is_new] = junctions_.try_emplace(last);
    if (is_new) entry->second = Reserve(kBeforeWordSenone);
    return {entry->second};
  }

  // Returns the start.
  StateId AddPauses() {
    const Emission blank = EmissionOf(labels_.blank());
    const StateId open_blank = draft_.ReserveState(blank, kNoDestSet);
    Arcs to_boundary;
    if (labels_.boundary()) {
      const StateId boundary = draft_.AddState(
          EmissionOf(*labels_.boundary()), kNoDestSet,
          Arcs{{open_blank}, JunctionAfter(kAnyLabels), {closing_}});
      to_boundary.push_back({boundary});
    }
    const auto with = [&](Arc arc) {
      Arcs arcs = to_boundary;
      arcs.insert(arcs.end(), {arc, {closing_}});
      return arcs;
    };
    draft_.SetArcs(open_blank, with(JunctionAfter(kAnyLabels)));
    const Arcs after_blank =
        with(has_starts_ ? JunctionAfter(labels_.blank()) : Nowhere());
    draft_.SetArcs(word_end_,
                   with({draft_.AddState(blank, kNoDestSet, after_blank)}));
    Arcs from_start = with(JunctionAfter(kAnyLabels));
    from_start.push_back({open_blank});
    return draft_.AddState(NonEmitting(kEpsilonSenone), kNoDestSet, from_start);
  }

  Arcs ExitsAfter(PhoneId last) {
    if (!has_starts_) return {{word_end_}};
    return {{word_end_}, JunctionAfter(last)};
  }

  Arc WithLabel(TreeNodeId leaf, Arc arc) {
    const Label label = draft_.node(leaf).first_label;
    return {arc.target, arc.cost + lexicon_.cost_of[label], label,
            draft_.AddDestSet({&leaf, 1})};
  }

  // The words of a node, from the last label that they share.
  Arc EnterNode(TreeNodeId id, size_t index) {
    const TreeNode node = draft_.node(id);
    if (node.num_children == 0)
      return WithLabel(id, EnterTail(lexicon_.phones[node.first_label], index));
    const PhoneId label = LabelAt(id, index);
    Arcs arcs;
    Arcs after_blank;
    std::vector<TreeNodeId> longer;
    for (uint32_t i = 0; i < node.num_children; ++i) {
      const TreeNodeId child = node.first_child + i;
      if (lexicon_.phones[draft_.node(child).first_label].size() == index + 1) {
        for (const Arc& exit : ExitsAfter(label))
          arcs.push_back(WithLabel(child, exit));
        continue;
      }
      longer.push_back(child);
      after_blank.push_back(EnterNode(child, index + 1));
      if (LabelAt(child, index + 1) != label)
        arcs.push_back(after_blank.back());
    }
    if (!longer.empty())
      arcs.push_back({draft_.AddState(EmissionOf(labels_.blank()),
                                      draft_.AddDestSet(longer), after_blank)});
    return {
        draft_.AddState(EmissionOf(label), draft_.AddDestSet({&id, 1}), arcs)};
  }

  Arc EnterTail(Span<PhoneId> word, size_t index) {
    if (word[index] == kAnyLabels) return EnterAnyLabels();
    if (index + 1 == word.size())
      return {draft_.AddState(EmissionOf(word[index]), kNoDestSet,
                              ExitsAfter(word[index]))};
    const Arc next = EnterTail(word, index + 1);
    Arcs arcs = {
        {draft_.AddState(EmissionOf(labels_.blank()), kNoDestSet, {&next, 1})}};
    if (word[index + 1] != word[index]) arcs.push_back(next);
    return {draft_.AddState(EmissionOf(word[index]), kNoDestSet, arcs)};
  }

  // Here a label can follow itself with no blank, but that never costs less
  // than to stay in it, and such a word's spelling is read off the scores.
  Arc EnterAnyLabels() {
    if (any_labels_) return *any_labels_;
    any_labels_ = {Reserve(kEpsilonSenone)};
    const Arc blank = {draft_.AddState(EmissionOf(labels_.blank()), kNoDestSet,
                                       Arcs{*any_labels_})};
    Entries entries;
    for (size_t label = 0; label < labels_.size(); ++label) {
      if (!labels_[label].continues) continue;
      Arcs arcs = ExitsAfter(label);
      arcs.insert(arcs.end(), {*any_labels_, blank});
      entries[label] = {draft_.AddState(EmissionOf(label), kNoDestSet, arcs),
                        options_.costs.spelled_label};
    }
    draft_.SetArcs(any_labels_->target,
                   LabelFan(&draft_, std::move(entries)).AllBut(kAnyLabels));
    return *any_labels_;
  }

  std::vector<Junction> FinishJunctions() {
    Entries starting;
    for (const auto& [first, arc] : entries_) {
      if (labels_[first].starts) starting[first] = arc;
    }
    LabelFan to_any(&draft_, entries_);
    LabelFan to_starting(&draft_, std::move(starting));
    std::vector<Junction> junctions;
    for (const auto& [last, state] : junctions_) {
      Arcs arcs = (last == kAnyLabels ? to_any : to_starting).AllBut(last);
      if (arcs.empty()) arcs.push_back(Nowhere());
      draft_.SetArcs(state, arcs);
      junctions.push_back(
          {last, last == kAnyLabels ? last : labels_.blank(), state});
    }
    return junctions;
  }

  const LabelSet& labels_;
  const Lexicon& lexicon_;
  LexiconGraphOptions options_;
  LexiconDraft draft_;
  StateId closing_;
  StateId word_end_;  // Before a pause.
  bool has_starts_ = false;
  Entries entries_;  // Into words.
  std::map<PhoneId, StateId> junctions_;
  std::optional<Arc> any_labels_;
};

}  // namespace

LexiconGraph BuildCtcGraph(const LabelSet& labels, const Lexicon& lexicon,
                           const LexiconGraphOptions& options) {
  return CtcGraphBuilder(labels, lexicon, options).Build();
}

}  // namespace lexivox
