#ifndef LEXIVOX_GRAPH_FST_ACCEPTOR_H_
#define LEXIVOX_GRAPH_FST_ACCEPTOR_H_

#include <algorithm>
#include <cstdint>
#include <vector>

#include "base/array.h"
#include "base/error.h"
#include "base/ragged_array.h"
#include "graph/fst/labels.h"
#include "graph/fst/packed_arcs.h"

namespace lexivox {

using AcceptorState = uint32_t;
inline constexpr AcceptorState kNoAcceptorState = ~AcceptorState{0};

// A run of an acceptor's arcs, by index.
struct ArcRange {
  uint32_t begin;
  uint32_t end;

  uint32_t size() const { return end - begin; }
  bool empty() const { return begin == end; }
};

// G: a weighted acceptor whose only epsilons are backoff arcs, at most one a
// state, each to a lower-numbered state. A label takes the first state along
// the backoff arcs that has an arc for it, which is the least path in the <T,T>
// semiring; see acceptor_fst.h. A state's arcs are sorted by label, and several
// may share one.
class Acceptor {
 public:
  class Builder;

  // Where a label leads, and what it costs to back off that far.
  struct Match {
    ArcRange arcs;
    float backoff_cost;
  };

  struct Path {
    double cost = kInfiniteCost;
    std::vector<AcceptorState> states;  // After each label.
  };

  AcceptorState start() const { return start_; }
  size_t num_states() const { return states_.size() - 1; }
  size_t num_arcs() const { return arcs_.size(); }
  // The most backoff arcs in a row: 0 for a finite-state grammar.
  uint32_t max_depth() const { return max_depth_; }

  ArcRange arcs(AcceptorState state) const {
    return {states_[state].first_arc, states_[state + 1].first_arc};
  }
  AcceptorState backoff(AcceptorState state) const {
    return states_[state].backoff;
  }
  float backoff_cost(AcceptorState state) const {
    return states_[state].backoff_cost;
  }
  float own_final_cost(AcceptorState state) const {
    return states_[state].final_cost;
  }
  Label label(uint32_t arc) const { return arcs_.label(arc); }
  float cost(uint32_t arc) const { return arcs_.cost(arc); }
  AcceptorState next(uint32_t arc) const { return arcs_.next(arc); }

  // The block or less of the range in which LowerBound() lies, found from the
  // blocks' summaries alone: they stay in the processor's cache and arcs do
  // not.
  ArcRange Narrow(ArcRange range, Label label) const {
    if (range.size() <= kBlockArcs) return range;
    uint32_t block = range.begin / kBlockArcs;
    for (uint32_t size = (range.end - 1) / kBlockArcs - block + 1; size > 1;
         size -= size / 2) {
      block += size / 2 & -static_cast<uint32_t>(
                              blocks_[block + size / 2].first_label < label);
    }
    return {std::max(range.begin, block * kBlockArcs),
            std::min(range.end, (block + 1) * kBlockArcs)};
  }

  // The first arc of the range whose label is not below `label`.
  uint32_t LowerBound(ArcRange range, Label label) const {
    range = Narrow(range, label);
    uint32_t first = range.begin;
    for (uint32_t arc = range.begin; arc < range.end; ++arc)
      first += static_cast<uint32_t>(arcs_.label(arc) < label);
    return first;
  }

  // Starts to load up to a block's worth of arcs.
  void PrefetchArcs(ArcRange range) const {
    const uint32_t size = std::min(range.size(), kBlockArcs);
    for (uint32_t half = 0; half <= 2; ++half)
      __builtin_prefetch(arcs_.address(range.begin + size * half / 2));
  }

  void PrefetchState(AcceptorState state) const {
    __builtin_prefetch(&states_[state]);
  }

  Match Find(AcceptorState state, Label label) const;
  float MinCost(ArcRange range) const;
  float FinalCost(AcceptorState state) const;
  // The number of backoff arcs from `state` on: the length of its history.
  uint32_t Depth(AcceptorState state) const;
  // What it costs to back off from one state to another along its backoff arcs.
  float BackoffCost(AcceptorState from, AcceptorState to) const {
    float paid = 0;
    for (; from != to; from = backoff(from)) paid += backoff_cost(from);
    return paid;
  }
  // A sentence's best path. If there is none, its cost is infinite.
  Path BestPath(Span<Label> labels) const;
  double SentenceCost(Span<Label> labels) const {
    return BestPath(labels).cost;
  }

  // The acceptor in which each arc is replaced by one for each of
  // new_labels[l].
  Acceptor Relabel(const RaggedArray<Label>& new_labels) const;

  template <class Archive>
  void Serialize(Archive& archive) {
    archive(start_, max_depth_, states_, arcs_, blocks_);
  }

 private:
  static constexpr uint32_t kBlockArcs = 16;

  struct State {
    uint32_t first_arc;
    AcceptorState backoff;
    float backoff_cost;
    float final_cost;
  };

  using Arc = PackedArcs::Arc;

  // Sums up kBlockArcs consecutive arcs, of whatever states.
  struct Block {
    Label first_label;
    float min_cost;
  };

  AcceptorState start_ = 0;
  uint32_t max_depth_ = 0;
  Array<State> states_;  // With a last one that ends the arcs.
  PackedArcs arcs_;
  Array<Block> blocks_;
};

// Takes the states in order. The other calls apply to the last one added.
class Acceptor::Builder {
 public:
  AcceptorState AddState();
  void SetFinal(float cost) { states_.back().final_cost = cost; }
  void SetBackoff(AcceptorState state, float cost);
  void AddArc(Label label, float cost, AcceptorState next) {
    arcs_.push_back({label, cost, next});
  }
  Acceptor Build(AcceptorState start);

 private:
  std::vector<State> states_;
  std::vector<Arc> arcs_;
};

// An acceptor whose labels are words.
struct WordAcceptor {
  StringTable words;
  Acceptor acceptor;

  template <class Archive>
  void Serialize(Archive& archive) {
    archive(words, acceptor);
  }
};

}  // namespace lexivox

#endif  // LEXIVOX_GRAPH_FST_ACCEPTOR_H_
