#ifndef LEXIVOX_GRAPH_LAZY_LOOKAHEAD_H_
#define LEXIVOX_GRAPH_LAZY_LOOKAHEAD_H_

#include <algorithm>
#include <vector>

#include "base/run_cache.h"
#include "graph/fst/acceptor.h"
#include "graph/lexicon/lexicon_graph.h"

namespace lexivox {

// How a history sees a set of pronunciations.
struct Outlook {
  // A lower bound on their cost: the least of any arc along the backoff arcs.
  // Infinite if the acceptor allows none of them.
  float potential;
  // The first state along the backoff arcs with an arc for any of them. Every
  // one of them must back off that far, so going there at once is exact.
  AcceptorState history;
};

// The outlook of acceptor state 0, the empty history, on each node of the tree.
std::vector<Outlook> BaseOutlooks(Span<TreeNode> tree,
                                  const Acceptor& acceptor);

// Words share their first phones, so a path does not know its word until late.
// The words that it can still become are its destSet, and the least that any of
// them costs can be paid at once, which lets pruning drop unlikely paths early.
// What is paid ahead is taken off later, so no complete path's cost changes.
//
// One pass over a history's arcs serves all the
// children of a tree node, and the answers are kept in a cache of bounded size.
class Lookahead {
 public:
  Lookahead(Span<TreeNode> tree, const Acceptor& acceptor,
            Span<Outlook> base_outlooks, size_t cache_bytes)
      : tree_(tree),
        acceptor_(acceptor),
        base_outlooks_(base_outlooks),
        cache_(cache_bytes) {}

  Outlook Of(DestSet set, AcceptorState history) {
    if (KeyOf(set.parent, history) != recent_key_) {
      if (cache_.IsFull()) cache_.Clear();
      recent_key_ = KeyOf(set.parent, history);
      recent_ = OfChildren(set.parent, history);
    }
    Outlook best{kInfiniteCost, 0};
    for (const uint32_t child : set.children) {
      best.potential = std::min(best.potential, recent_[child].potential);
      best.history = std::max(best.history, recent_[child].history);
    }
    return best;
  }

  // Two steps that load, one after the other, what Of() will read.
  void PrefetchNode(TreeNodeId node, AcceptorState history) const {
    __builtin_prefetch(&tree_[node]);
    cache_.Prefetch(KeyOf(node, history));
    cache_.Prefetch(KeyOf(node, acceptor_.backoff(history)));
  }

  void PrefetchArcs(TreeNodeId node, AcceptorState history) const;

 private:
  static uint64_t KeyOf(TreeNodeId node, AcceptorState history) {
    return uint64_t{history} << 32 | node;
  }
  const Outlook* OfChildren(TreeNodeId node, AcceptorState history);

  Span<TreeNode> tree_;
  const Acceptor& acceptor_;
  Span<Outlook> base_outlooks_;
  RunCache<Outlook> cache_;
  uint64_t recent_key_ = ~uint64_t{0};
  const Outlook* recent_ = nullptr;
};

}  // namespace lexivox

#endif  // LEXIVOX_GRAPH_LAZY_LOOKAHEAD_H_
