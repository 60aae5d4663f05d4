#ifndef LEXIVOX_DECODER_SEARCH_ARC_STORE_H_
#define LEXIVOX_DECODER_SEARCH_ARC_STORE_H_

#include <utility>
#include <vector>

#include "base/run_cache.h"
#include "base/scratch_list.h"
#include "graph/fst/search_arc.h"

namespace lexivox {

// Gives the arcs of a graph's states, expanding each when it is first asked for
// and keeping the expansions within a budget.
template <class Graph>
class ArcStore {
 public:
  // A state, and where to put its arcs.
  struct Request {
    SearchState state;
    const SearchArc** arcs;
  };

  ArcStore(Graph graph, size_t cache_bytes)
      : graph_(std::move(graph)), cache_(cache_bytes) {}

  const Graph& graph() const { return graph_; }
  void Prefetch(SearchState state) const { cache_.Prefetch(state); }

  // Returns true if it has made all the arcs that it gave invalid.
  bool ClearIfFull() {
    if (!cache_.IsFull()) return false;
    cache_.Clear();
    return true;
  }

  // The states must be distinct. Expanding is bound by memory latency, so they
  // are taken together: the graph loads the data of all before it uses any.
  void Fetch(const ScratchList<Request>& requests) {
    missing_.clear();
    destinations_.clear();
    for (const Request& request : requests) {
      *request.arcs = cache_.Find(request.state);
      if (*request.arcs != nullptr) {
        __builtin_prefetch(*request.arcs);
        continue;
      }
      missing_.push_back(request.state);
      destinations_.push_back(request.arcs);
    }
    graph_.Prefetch(missing_);
    for (size_t i = 0; i < missing_.size(); ++i)
      *destinations_[i] = Expand(missing_[i]);
  }

 private:
  const SearchArc* Expand(SearchState state) {
    expansion_.clear();
    graph_.Expand(state, &expansion_);
    if (expansion_.empty()) expansion_.push_back(DeadArc());
    SearchArc* arcs = cache_.Insert(state, expansion_.size());
    for (size_t i = 0; i < expansion_.size(); ++i) {
      arcs[i] = expansion_[i];
      arcs[i].is_last = i + 1 == expansion_.size();
    }
    return arcs;
  }

  Graph graph_;
  RunCache<SearchArc> cache_;
  std::vector<SearchState> missing_;
  std::vector<const SearchArc**> destinations_;
  std::vector<SearchArc> expansion_;
};

}  // namespace lexivox

#endif  // LEXIVOX_DECODER_SEARCH_ARC_STORE_H_
