#ifndef LEXIVOX_GRAPH_LAZY_SPLICED_GRAPH_H_
#define LEXIVOX_GRAPH_LAZY_SPLICED_GRAPH_H_

#include <unordered_map>
#include <vector>

#include "graph/lazy/lazy_graph.h"

namespace lexivox {

// A language model's graph, the host, in which any sentence of a small guest
// may stand as an unknown word does: it is entered from the empty history, at
// its own cost, and left to that history. The two meet at their junctions, so
// phones keep their context. See search_arc.h for the interface.
class SplicedGraph {
 public:
  // The guest was built for the host's junctions. Its labels are moved behind
  // the host's, as in JoinLexicons().
  SplicedGraph(const GraphParts& host, const GraphParts& guest, PhoneId silence,
               float lm_weight, const CompositionOptions& options = {});

  SearchState Start() const { return host_.graph.Start(); }
  float FinalLmCost(SearchState state) const;
  bool CanEnd(SearchState state) const {
    return SideOf(state).graph.CanEnd(state & ~kGuest);
  }
  float lm_weight() const { return host_.graph.lm_weight(); }

  const SearchArc* StoredArcs(SearchState state) const {
    return SideOf(state).graph.StoredArcs(state);
  }
  void Prefetch(Span<SearchState> states) const;
  void Expand(SearchState state, std::vector<SearchArc>* arcs);

 private:
  // In the history's half, which stored arcs leave alone.
  static constexpr SearchState kGuest = SearchState{1} << 62;

  struct Side {
    LazyGraph graph;
    const Acceptor& acceptor;
    Label label_shift;
    // By junction: those from which a path may go on, with no word between.
    std::unordered_map<LexiconState, std::vector<SearchState>> crossings = {};
  };

  const Side& SideOf(SearchState state) const {
    return (state & kGuest) != 0 ? guest_ : host_;
  }
  // Within its own side. Returns what a path to it has paid ahead.
  float ExpandInside(SearchState state, std::vector<SearchArc>* arcs);
  // Gives `from` the arcs of `to`.
  void Cross(SearchState from, SearchState to, float lm_cost,
             std::vector<SearchArc>* arcs);

  Side host_;
  Side guest_;
  mutable std::vector<SearchState> host_states_;  // Scratch space.
};

}  // namespace lexivox

#endif  // LEXIVOX_GRAPH_LAZY_SPLICED_GRAPH_H_
