#ifndef LEXIVOX_GRAPH_LAZY_SPLICED_GRAPH_H_
#define LEXIVOX_GRAPH_LAZY_SPLICED_GRAPH_H_

#include <unordered_map>
#include <vector>

#include "graph/lazy/lazy_graph.h"

namespace lexivox {

// An arc of a grammar that stands for one or more words of free speech.
struct Wildcard {
  AcceptorState from;
  float cost;
  AcceptorState next;
};

// Those of the word kAnyWord.
std::vector<Wildcard> FindWildcards(const StringTable& words,
                                    const Acceptor& acceptor);

// A language model's graph, the host, and a small guest. The host sees the
// guest's words as it would an unknown one: it backs off to the empty history
// before them, and goes on from there. The two meet at their junctions, so
// phones keep their context. See search_arc.h for the interface.
//
// Any sentence of a guest without wildcards may stand anywhere among the host's
// words. A guest with wildcards leads: the whole is one of its sentences, with
// the host's words in each wildcard.
class SplicedGraph {
 public:
  // The guest was built for the host's junctions. Its labels are moved behind
  // the host's, as in JoinLexicons().
  SplicedGraph(const GraphParts& host, const GraphParts& guest,
               Span<Wildcard> wildcards, PhoneId silence, float lm_weight,
               const CompositionOptions& options = {});

  SearchState Start() const {
    return guest_leads() ? kGuest | guest_.graph.Start() : host_.graph.Start();
  }
  float FinalLmCost(SearchState state) const;
  bool CanEnd(SearchState state) const;
  float lm_weight() const { return host_.graph.lm_weight(); }

  const SearchArc* StoredArcs(SearchState state) const {
    return SideOf(state).graph.StoredArcs(Bare(state));
  }
  void Prefetch(Span<SearchState> states) const;
  void Expand(SearchState state, std::vector<SearchArc>* arcs);

 private:
  // In the history's half, which stored arcs leave alone.
  static constexpr SearchState kGuest = SearchState{1} << 62;

  struct Side {
    LazyGraph graph;
    const GraphParts& parts;
    Label label_shift;
    // By junction: those of the other side from which a path may go on.
    std::unordered_map<LexiconState, std::vector<LexiconState>> crossings = {};
  };

  // A wildcard, with the mark that the host's states bear within it.
  struct Opening {
    float cost;
    SearchState mark;
  };

  bool guest_leads() const { return !openings_.empty(); }
  const Side& SideOf(SearchState state) const {
    return (state & kGuest) != 0 ? guest_ : host_;
  }
  // As its own side knows it.
  SearchState Bare(SearchState state) const {
    return state & ~(kGuest | mark_bits_);
  }
  // Where the guest goes on after a state of the host.
  AcceptorState ResumptionOf(SearchState state) const;
  void JoinJunctions(PhoneId silence);
  void MarkWildcards(Span<Wildcard> wildcards);
  // Within its own side. Returns what a path to it has paid ahead.
  float ExpandInside(SearchState state, std::vector<SearchArc>* arcs);
  // Gives `from` the arcs of `to`.
  void Cross(SearchState from, SearchState to, float lm_cost,
             std::vector<SearchArc>* arcs);
  // Crosses to a junction of the host, for each wildcard of a guest's state.
  void Open(SearchState from, AcceptorState place, LexiconState junction,
            float lm_cost, std::vector<SearchArc>* arcs);

  Side host_;
  Side guest_;
  SearchState mark_bits_ = 0;  // No state of either side uses these.
  std::unordered_map<AcceptorState, std::vector<Opening>> openings_;
  std::unordered_map<SearchState, AcceptorState> resumptions_;  // By mark.
  mutable std::vector<SearchState> host_states_;  // Scratch space.
};

}  // namespace lexivox

#endif  // LEXIVOX_GRAPH_LAZY_SPLICED_GRAPH_H_
