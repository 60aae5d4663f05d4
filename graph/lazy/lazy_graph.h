#ifndef LEXIVOX_GRAPH_LAZY_LAZY_GRAPH_H_
#define LEXIVOX_GRAPH_LAZY_LAZY_GRAPH_H_

#include <map>
#include <utility>
#include <vector>

#include "graph/fst/search_arc.h"
#include "graph/lazy/graph_parts.h"
#include "graph/lazy/lookahead.h"

namespace lexivox {

// None of these changes the cost of any path, only how soon it is known.
struct CompositionOptions {
  bool look_ahead = true;  // The two kinds of pushing need it.
  bool push_weights = true;
  bool push_labels = true;
  size_t cache_bytes = size_t{2} << 20;
};

// The whole decoding graph, (H∘C∘L)∘G, would be too large to build. This works
// out a state's arcs only when the search gets there, from the lexicon's graph,
// which says how words sound, and the acceptor, which says what may follow
// what. Every complete path costs exactly what the two say, though a word's
// cost is paid as early as the lookahead knows a part of it.
//
// A state is a lexicon state in its low
// half and a history in its high half. See search_arc.h for the interface.
class LazyGraph {
 public:
  LazyGraph(const GraphParts& parts, float lm_weight,
            const CompositionOptions& options = {});

  SearchState Start() const { return Join(lexicon_.start, acceptor_.start()); }
  float FinalLmCost(SearchState state) const;
  bool CanEnd(SearchState state) const;
  float lm_weight() const { return lm_weight_; }

  const SearchArc* StoredArcs(SearchState state) const {
    // A mask, because the search could not predict a branch here.
    const auto address = reinterpret_cast<uintptr_t>(
        &lexicon_.arcs[LexiconGraph::FirstArc(state)]);
    const uintptr_t mask =
        -static_cast<uintptr_t>((state & LexiconGraph::kPlain) != 0);
    // NOLINTNEXTLINE(performance-no-int-to-ptr): a branch would mispredict.
    return reinterpret_cast<const SearchArc*>(address & mask);
  }

  void Prefetch(Span<SearchState> states) const;

  // Returns the cost that a path to the state has paid ahead, unscaled.
  float Expand(SearchState state, std::vector<SearchArc>* arcs);

  static SearchState Join(LexiconState lexicon_state, AcceptorState history) {
    return SearchState{history} << 32 | lexicon_state;
  }
  static AcceptorState HistoryOf(SearchState state) { return state >> 32; }

 private:
  // A history with this bit is an index into `promises_`.
  static constexpr AcceptorState kPromised = 1U << 31;

  // A label that was emitted before the lexicon reached it, and where it led.
  using Promise = std::pair<Label, AcceptorState>;

  void ExpandPromised(SearchState state, std::vector<SearchArc>* arcs);
  float ExpandWithHistory(SearchState state, std::vector<SearchArc>* arcs);
  float BackoffCost(AcceptorState history, Outlook outlook) const;
  Outlook Look(DestSetId set, AcceptorState history);
  void AddArc(SearchState state, const SearchArc& arc, float lm_cost,
              Outlook outlook, std::vector<SearchArc>* arcs) const;
  bool PushLabel(SearchState state, SearchArc arc, DestSetId set,
                 std::vector<SearchArc>* arcs);

  const LexiconGraph& lexicon_;
  const Acceptor& acceptor_;
  float lm_weight_;
  CompositionOptions options_;
  Lookahead lookahead_;
  std::vector<Promise> promises_;
  std::map<Promise, AcceptorState> promise_ids_;
};

}  // namespace lexivox

#endif  // LEXIVOX_GRAPH_LAZY_LAZY_GRAPH_H_
