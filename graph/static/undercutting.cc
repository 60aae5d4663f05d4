#include "graph/static/undercutting.h"

#include <algorithm>
#include <vector>

#include "graph/static/machine.h"

namespace lexivox {
namespace {

class UndercutFinder {
 public:
  explicit UndercutFinder(const Grammar& grammar)
      : grammar_(grammar), excesses_(grammar.num_states(), kInfiniteCost) {
    // A state's excess rests on those of the histories that are a word longer.
    for (GrammarState state = grammar.num_states(); state-- > 0;) {
      const GrammarState shorter = grammar.backoff(state);
      if (shorter == kNoGrammarState) continue;
      float excess =
          std::max(grammar.backoff_cost(state),
                   grammar.FinalCost(state) - grammar.FinalCost(shorter));
      for (uint32_t arc = grammar.arcs(state).begin;
           arc < grammar.arcs(state).end; ++arc) {
        const Grammar::Match rival = grammar.Find(shorter, grammar.label(arc));
        if (!rival.arcs.empty())
          excess = std::max(excess,
                            Saving(arc, rival.arcs.begin) - rival.backoff_cost);
      }
      excesses_[state] = excess;
    }
  }

  std::vector<uint32_t> BannedFrom(GrammarState state) const {
    std::vector<uint32_t> banned;
    float paid = 0;
    for (GrammarState from = state; grammar_.backoff(from) != kNoGrammarState;
         from = grammar_.backoff(from)) {
      paid += grammar_.backoff_cost(from);
      const ArcRange rivals = grammar_.arcs(grammar_.backoff(from));
      for (uint32_t arc = grammar_.arcs(state).begin;
           arc < grammar_.arcs(state).end; ++arc) {
        const uint32_t rival = grammar_.LowerBound(rivals, grammar_.label(arc));
        if (rival < rivals.end &&
            grammar_.label(rival) == grammar_.label(arc) &&
            Saving(arc, rival) > paid + kWeightStep)
          banned.push_back(rival);
      }
    }
    std::sort(banned.begin(), banned.end());
    return banned;
  }

 private:
  // The most that a word string can save by taking `rival`, of a shorter
  // history, in place of `arc`.
  float Saving(uint32_t arc, uint32_t rival) const {
    float saving = grammar_.cost(arc) - grammar_.cost(rival);
    for (GrammarState state = grammar_.next(arc); state != grammar_.next(rival);
         state = grammar_.backoff(state)) {
      if (state == kNoGrammarState) return kInfiniteCost;
      saving += excesses_[state];
    }
    return saving;
  }

  const Grammar& grammar_;
  // The most that any words cost after a state beyond what they cost after its
  // backoff.
  std::vector<float> excesses_;
};

}  // namespace

RaggedArray<uint32_t> UndercuttingArcs(const Grammar& grammar) {
  const UndercutFinder finder(grammar);
  RaggedArray<uint32_t>::Builder rows;
  for (GrammarState state = 0; state < grammar.num_states(); ++state)
    rows.AddRow(finder.BannedFrom(state));
  return rows.Build();
}

}  // namespace lexivox
