#ifndef LEXIVOX_GRAPH_FST_SEARCH_ARC_H_
#define LEXIVOX_GRAPH_FST_SEARCH_ARC_H_

// What the search asks of a graph:
//
//   SearchState Start() const;
//   // The language-model cost of ending, unscaled; infinite if not final.
//   float FinalLmCost(SearchState) const;
//   // Whether the words so far, up to this state in a pause, make a sentence.
//   bool CanEnd(SearchState) const;
//   float lm_weight() const;
//   // The state's arcs if the graph has them ready, else null.
//   const SearchArc* StoredArcs(SearchState) const;
//   // Says that these states are about to be expanded.
//   void Prefetch(Span<SearchState>) const;
//   // Appends the state's arcs. The search caches them.
//   void Expand(SearchState, std::vector<SearchArc>*);
//
// A state is either one HMM state, whose self-loop is implicit, or takes no
// frame. All arcs into a state have its emission. Each word, and each stretch
// of silence or noise, ends in a state whose senone IsWordEnd(). States
// that take no frame form no cycle.

#include <cstdint>

#include "acoustic/hmm_set.h"
#include "graph/fst/labels.h"

namespace lexivox {

using SearchState = uint64_t;

struct SearchArc {
  // The source XOR the destination. An arc that leaves the acceptor's half of
  // the state alone therefore serves every history.
  uint64_t step;
  float cost;     // All of it, with `lm_cost` scaled.
  float lm_cost;  // Unscaled.
  Label label : 31;
  uint32_t is_last : 1;  // Of its state's arcs.
  Emission emission;
};

inline Emission NonEmitting(SenoneId kind) {
  return {kind, LoopCost(kInfiniteCost)};
}

// Ends the list of a state that has no arcs.
inline SearchArc DeadArc() {
  return {0, kInfiniteCost, 0, kNoLabel, 1, NonEmitting(kEpsilonSenone)};
}

}  // namespace lexivox

#endif  // LEXIVOX_GRAPH_FST_SEARCH_ARC_H_
