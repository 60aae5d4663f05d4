#include "graph/lazy/spliced_graph.h"

#include <map>
#include <utility>

namespace lexivox {
namespace {

using JunctionIndex = std::map<std::pair<PhoneId, PhoneId>, LexiconState>;

JunctionIndex IndexOfJunctions(const GraphParts& parts) {
  JunctionIndex index;
  for (const Junction& junction : parts.lexicon_graph.junctions)
    index[{junction.left, junction.right}] = junction.state;
  return index;
}

// A promise would hide whether a sentence of the guest has ended.
CompositionOptions ForGuest(CompositionOptions options) {
  options.push_labels = false;
  return options;
}

}  // namespace

SplicedGraph::SplicedGraph(const GraphParts& host, const GraphParts& guest,
                           PhoneId silence, float lm_weight,
                           const CompositionOptions& options)
    : host_{{host, lm_weight, options}, host.acceptor, 0},
      guest_{{guest, lm_weight, ForGuest(options)},
             guest.acceptor,
             host.lexicon.end_label() - 1} {
  const JunctionIndex hosts = IndexOfJunctions(host);
  for (const auto& [left, right, state] : guest.lexicon_graph.junctions) {
    const SearchState entry =
        kGuest | LazyGraph::Join(state, guest.acceptor.start());
    std::vector<SearchState>& exits = guest_.crossings[state] = {entry};
    // A small host may have no word that ends or begins with such a phone.
    if (const auto same = hosts.find({left, right}); same != hosts.end()) {
      host_.crossings[same->second].push_back(entry);
      exits.push_back(same->second);
    } else if (const auto next = hosts.find({silence, right});
               next != hosts.end()) {
      exits.push_back(next->second);
    } else if (const auto any = hosts.lower_bound({left, 0});
               any != hosts.end() && any->first.first == left) {
      host_.crossings[any->second].push_back(entry);
    }
  }
}

float SplicedGraph::FinalLmCost(SearchState state) const {
  return SideOf(state).graph.FinalLmCost(state & ~kGuest) +
         ((state & kGuest) != 0 ? host_.acceptor.FinalCost(0) : 0);
}

// The guest is small enough to stay cached.
void SplicedGraph::Prefetch(Span<SearchState> states) const {
  host_states_.clear();
  for (const SearchState state : states) {
    if ((state & kGuest) == 0) host_states_.push_back(state);
  }
  host_.graph.Prefetch(host_states_);
}

float SplicedGraph::ExpandInside(SearchState state,
                                 std::vector<SearchArc>* arcs) {
  Side& side = (state & kGuest) != 0 ? guest_ : host_;
  const size_t first = arcs->size();
  const float paid = side.graph.Expand(state & ~kGuest, arcs);
  for (size_t i = first; side.label_shift > 0 && i < arcs->size(); ++i) {
    if ((*arcs)[i].label != kNoLabel) (*arcs)[i].label += side.label_shift;
  }
  return paid;
}

void SplicedGraph::Cross(SearchState from, SearchState to, float lm_cost,
                         std::vector<SearchArc>* arcs) {
  const size_t first = arcs->size();
  lm_cost += ExpandInside(to, arcs);
  for (size_t i = first; i < arcs->size(); ++i) {
    SearchArc& arc = (*arcs)[i];
    arc.step ^= from ^ to;
    arc.lm_cost += lm_cost;
    arc.cost += lm_weight() * lm_cost;
  }
}

void SplicedGraph::Expand(SearchState state, std::vector<SearchArc>* arcs) {
  const float paid = ExpandInside(state, arcs);
  const Side& side = SideOf(state);
  const auto found = side.crossings.find(static_cast<LexiconState>(state));
  if (found == side.crossings.end()) return;
  const AcceptorState history = LazyGraph::HistoryOf(state & ~kGuest);
  const float leaving = &side == &guest_
                            ? side.acceptor.FinalCost(history)
                            : side.acceptor.BackoffCost(history, 0);
  if (leaving == kInfiniteCost) return;
  for (const SearchState next : found->second)
    Cross(state, next, leaving - paid, arcs);
}

}  // namespace lexivox
