#include "graph/fst/acceptor.h"

#include <algorithm>
#include <map>
#include <tuple>
#include <utility>

namespace lexivox {

Acceptor::Match Acceptor::Find(AcceptorState state, Label label) const {
  float paid = 0;
  for (; state != kNoAcceptorState; state = backoff(state)) {
    const ArcRange range = arcs(state);
    // The empty history has every label, so there the place is known.
    const uint32_t guess = range.begin + label - 1;
    const bool is_guessed = state == 0 && guess - 1 < range.end - 1 &&
                            !range.empty() && arcs_.label(guess) == label &&
                            arcs_.label(guess - 1) != label;
    const uint32_t first = is_guessed ? guess : LowerBound(range, label);
    uint32_t end = first;
    while (end < range.end && arcs_.label(end) == label) ++end;
    if (end > first) return {{first, end}, paid};
    paid += backoff_cost(state);
  }
  return {{0, 0}, kInfiniteCost};
}

float Acceptor::MinCost(ArcRange range) const {
  float least = kInfiniteCost;
  uint32_t arc = range.begin;
  for (; arc < range.end && arc % kBlockArcs != 0; ++arc)
    least = std::min(least, cost(arc));
  for (; arc + kBlockArcs <= range.end; arc += kBlockArcs)
    least = std::min(least, blocks_[arc / kBlockArcs].min_cost);
  for (; arc < range.end; ++arc) least = std::min(least, cost(arc));
  return least;
}

float Acceptor::FinalCost(AcceptorState state) const {
  float paid = 0;
  for (; own_final_cost(state) == kInfiniteCost &&
         backoff(state) != kNoAcceptorState;
       state = backoff(state))
    paid += backoff_cost(state);
  return paid + own_final_cost(state);
}

uint32_t Acceptor::Depth(AcceptorState state) const {
  uint32_t depth = 0;
  for (; backoff(state) != kNoAcceptorState; state = backoff(state)) ++depth;
  return depth;
}

Acceptor::Path Acceptor::BestPath(Span<Label> labels) const {
  // After each number of labels: the cost of each state, and the state before.
  std::vector<std::map<AcceptorState, std::pair<double, AcceptorState>>>
      reached(labels.size() + 1);
  reached[0][start_] = {0, start_};
  for (size_t i = 0; i < labels.size(); ++i) {
    for (const auto& [state, way] : reached[i]) {
      const Match match = Find(state, labels[i]);
      for (uint32_t arc = match.arcs.begin; arc < match.arcs.end; ++arc) {
        const std::pair<double, AcceptorState> onward(
            way.first + match.backoff_cost + cost(arc), state);
        auto& best =
            reached[i + 1].try_emplace(next(arc), onward).first->second;
        best = std::min(best, onward);
      }
    }
  }
  Path path;
  AcceptorState last = start_;
  for (const auto& [state, way] : reached.back()) {
    if (way.first + FinalCost(state) >= path.cost) continue;
    path.cost = way.first + FinalCost(state);
    last = state;
  }
  path.states.resize(path.cost == kInfiniteCost ? 0 : labels.size());
  for (size_t i = path.states.size(); i-- > 0;
       last = reached[i + 1].at(last).second)
    path.states[i] = last;
  return path;
}

Acceptor Acceptor::Relabel(const RaggedArray<Label>& new_labels) const {
  Builder builder;
  for (AcceptorState state = 0; state < num_states(); ++state) {
    builder.AddState();
    builder.SetFinal(own_final_cost(state));
    builder.SetBackoff(backoff(state), backoff_cost(state));
    for (uint32_t arc = arcs(state).begin; arc < arcs(state).end; ++arc) {
      for (const Label new_label : new_labels[label(arc)])
        builder.AddArc(new_label, cost(arc), next(arc));
    }
  }
  return builder.Build(start_);
}

AcceptorState Acceptor::Builder::AddState() {
  std::sort(arcs_.begin() + (states_.empty() ? 0 : states_.back().first_arc),
            arcs_.end(), [](const Arc& a, const Arc& b) {
              return std::tie(a.label, a.next) < std::tie(b.label, b.next);
            });
  if (arcs_.size() >= size_t{1} << 31)
    Fail("the language model has more than 2^31 arcs; prune it");
  states_.push_back({static_cast<uint32_t>(arcs_.size()), kNoAcceptorState, 0,
                     kInfiniteCost});
  return states_.size() - 1;
}

void Acceptor::Builder::SetBackoff(AcceptorState state, float cost) {
  states_.back().backoff = state;
  states_.back().backoff_cost = cost;
}

Acceptor Acceptor::Builder::Build(AcceptorState start) {
  AddState();
  Acceptor acceptor;
  acceptor.arcs_ = PackedArcs(arcs_);
  std::vector<Block> blocks;
  for (size_t arc = 0; arc < arcs_.size(); ++arc) {
    if (arc % kBlockArcs == 0)
      blocks.push_back({arcs_[arc].label, kInfiniteCost});
    blocks.back().min_cost =
        std::min(blocks.back().min_cost, acceptor.cost(arc));
  }
  acceptor.start_ = start;
  acceptor.states_ = std::move(states_);
  arcs_ = {};
  acceptor.blocks_ = std::move(blocks);
  for (AcceptorState state = 0; state < acceptor.num_states(); ++state)
    acceptor.max_depth_ = std::max(acceptor.max_depth_, acceptor.Depth(state));
  return acceptor;
}

}  // namespace lexivox
