#include "graph/lazy/lazy_graph.h"

#include <algorithm>

namespace lexivox {

LazyGraph::LazyGraph(const GraphParts& parts, float lm_weight,
                     const CompositionOptions& options)
    : lexicon_(parts.lexicon_graph),
      acceptor_(parts.acceptor),
      lm_weight_(lm_weight),
      options_(options),
      lookahead_(lexicon_.tree, acceptor_, parts.base_outlooks,
                 options.cache_bytes) {
  options_.push_weights &= options.look_ahead;
  // A backoff model allows every word everywhere, so the lexicon's own labels
  // already stand where one word is left.
  options_.push_labels &= options.look_ahead && acceptor_.max_depth() == 0;
}

float LazyGraph::FinalLmCost(SearchState state) const {
  return static_cast<LexiconState>(state) == lexicon_.pause
             ? acceptor_.FinalCost(HistoryOf(state))
             : kInfiniteCost;
}

inline float LazyGraph::BackoffCost(AcceptorState history,
                                    Outlook outlook) const {
  return outlook.potential == kInfiniteCost
             ? kInfiniteCost
             : acceptor_.BackoffCost(history, outlook.history);
}

bool LazyGraph::CanEnd(SearchState state) const {
  return (HistoryOf(state) & kPromised) == 0 &&
         acceptor_.FinalCost(HistoryOf(state)) != kInfiniteCost;
}

// What an arc into a state with this destSet pays ahead, and its history there.
inline Outlook LazyGraph::Look(DestSetId set, AcceptorState history) {
  if (set == kNoDestSet || !options_.look_ahead) return {0, history};
  Outlook outlook = lookahead_.Of(lexicon_.dest_set(set), history);
  if (!options_.push_weights) outlook.potential = BackoffCost(history, outlook);
  return outlook;
}

inline void LazyGraph::AddArc(SearchState state, const SearchArc& arc,
                              float lm_cost, Outlook outlook,
                              std::vector<SearchArc>* arcs) const {
  if (lm_cost + outlook.potential == kInfiniteCost) return;
  SearchArc& added = arcs->emplace_back(arc);
  added.step = arc.step | Join(0, HistoryOf(state) ^ outlook.history);
  added.lm_cost = lm_cost + outlook.potential;
}

// Each pass reads what the one before asked for.
void LazyGraph::Prefetch(Span<SearchState> states) const {
  const auto for_each_state = [&](const auto& visit) {
    for (const SearchState state : states) {
      if ((HistoryOf(state) & kPromised) == 0)
        visit(LexiconGraph::FirstArc(state), HistoryOf(state));
    }
  };
  const auto first_set = [&](uint32_t arc) {
    return lexicon_.arcs[arc].label != kNoLabel ? lexicon_.arc_sets[arc].word
                                                : lexicon_.arc_sets[arc].target;
  };
  for_each_state([&](uint32_t arc, AcceptorState history) {
    __builtin_prefetch(&lexicon_.arcs[arc]);
    __builtin_prefetch(&lexicon_.arcs[arc + 2]);
    __builtin_prefetch(&lexicon_.arc_sets[arc]);
    acceptor_.PrefetchState(history);
  });
  for_each_state([&](uint32_t arc, AcceptorState history) {
    __builtin_prefetch(&lexicon_.dest_sets[first_set(arc)]);
    if (acceptor_.backoff(history) != kNoAcceptorState)
      acceptor_.PrefetchState(acceptor_.backoff(history));
  });
  for_each_state([&](uint32_t arc, AcceptorState history) {
    lookahead_.PrefetchNode(lexicon_.dest_sets[first_set(arc)], history);
  });
  for_each_state([&](uint32_t arc, AcceptorState history) {
    lookahead_.PrefetchArcs(lexicon_.dest_sets[first_set(arc)], history);
  });
}

float LazyGraph::Expand(SearchState state, std::vector<SearchArc>* arcs) {
  const size_t first_new = arcs->size();
  float potential = 0;
  if ((HistoryOf(state) & kPromised) != 0) {
    ExpandPromised(state, arcs);
  } else {
    potential = ExpandWithHistory(state, arcs);
  }
  if (!options_.push_weights || (state & LexiconGraph::kLooksAhead) == 0)
    potential = 0;
  for (size_t i = first_new; i < arcs->size(); ++i) {
    SearchArc& arc = (*arcs)[i];
    arc.lm_cost -= potential;
    arc.cost += lm_weight_ * arc.lm_cost;
  }
  return potential;
}

// Returns the state's potential: the least of its arcs', as they divide its
// destSet.
float LazyGraph::ExpandWithHistory(SearchState state,
                                   std::vector<SearchArc>* arcs) {
  const AcceptorState history = HistoryOf(state);
  float potential = kInfiniteCost;
  Label matched_label = kNoLabel;  // Arcs with one label stand together.
  Acceptor::Match match{};
  uint32_t index = LexiconGraph::FirstArc(state);
  do {
    const SearchArc& arc = lexicon_.arcs[index];
    const LexiconGraph::ArcSets sets = lexicon_.arc_sets[index];
    if (arc.label == kNoLabel) {
      const Outlook outlook = Look(sets.target, history);
      potential = std::min(potential, outlook.potential);
      if (!options_.push_labels || !PushLabel(state, arc, sets.target, arcs))
        AddArc(state, arc, 0, outlook, arcs);
      continue;
    }
    if (arc.label != matched_label) {
      matched_label = arc.label;
      const Outlook outlook = Look(sets.word, history);
      potential = std::min(potential, outlook.potential);
      match = acceptor_.Find(outlook.history, arc.label);
      match.backoff_cost += BackoffCost(history, outlook);
    }
    for (uint32_t i = match.arcs.begin; i < match.arcs.end; ++i) {
      AddArc(state, arc, match.backoff_cost + acceptor_.cost(i),
             Look(sets.target, acceptor_.next(i)), arcs);
    }
  } while (lexicon_.arcs[index++].is_last == 0);
  return potential;
}

// Emits a label early if the acceptor has just one arc into the destSet.
bool LazyGraph::PushLabel(SearchState state, SearchArc arc, DestSetId set_id,
                          std::vector<SearchArc>* arcs) {
  if (set_id == kNoDestSet) return false;
  const DestSet set = lexicon_.dest_set(set_id);
  // The root's sets also serve the word before, which must end first.
  if (set.parent == kTreeRoot) return false;
  const ArcRange all = acceptor_.arcs(HistoryOf(state));
  uint32_t num_matches = 0;
  uint32_t match = 0;
  for (const uint32_t child : set.children) {
    const TreeNode& node = lexicon_.Child(set.parent, child);
    const ArcRange range{acceptor_.LowerBound(all, node.first_label),
                         acceptor_.LowerBound(all, node.end_label)};
    num_matches += range.size();
    if (!range.empty()) match = range.begin;
  }
  if (num_matches != 1) return false;
  const auto [entry, is_new] =
      promise_ids_.try_emplace({acceptor_.label(match), acceptor_.next(match)},
                               kPromised | promises_.size());
  if (is_new) promises_.push_back(entry->first);
  arc.label = acceptor_.label(match);
  AddArc(state, arc, acceptor_.cost(match), {0, entry->second}, arcs);
  return true;
}

// Follows only the promised pronunciation, whose cost has been paid.
void LazyGraph::ExpandPromised(SearchState state,
                               std::vector<SearchArc>* arcs) {
  const Promise promise = promises_[HistoryOf(state) & ~kPromised];
  uint32_t index = LexiconGraph::FirstArc(state);
  do {
    SearchArc arc = lexicon_.arcs[index];
    const DestSetId target_set = lexicon_.arc_sets[index].target;
    if (arc.label == promise.first) {
      arc.label = kNoLabel;
      AddArc(state, arc, 0, Look(target_set, promise.second), arcs);
    } else if (arc.label == kNoLabel) {
      const DestSet set = lexicon_.dest_set(target_set);
      const bool leads_there = std::any_of(
          set.children.begin(), set.children.end(), [&](uint32_t child) {
            const TreeNode& node = lexicon_.Child(set.parent, child);
            return node.first_label <= promise.first &&
                   promise.first < node.end_label;
          });
      if (leads_there) AddArc(state, arc, 0, {0, HistoryOf(state)}, arcs);
    }
  } while (lexicon_.arcs[index++].is_last == 0);
}

}  // namespace lexivox
