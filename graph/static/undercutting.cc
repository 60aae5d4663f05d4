#include "graph/static/undercutting.h"

#include <algorithm>
#include <vector>

#include "graph/static/machine.h"

namespace lexivox {
namespace {

class UndercutFinder {
 public:
  explicit UndercutFinder(const Acceptor& acceptor)
      : acceptor_(acceptor), excesses_(acceptor.num_states(), kInfiniteCost) {
    // A state's excess rests on those of the histories that are a word longer.
    for (AcceptorState state = acceptor.num_states(); state-- > 0;) {
      const AcceptorState shorter = acceptor.backoff(state);
      if (shorter == kNoAcceptorState) continue;
      float excess =
          std::max(acceptor.backoff_cost(state),
                   acceptor.FinalCost(state) - acceptor.FinalCost(shorter));
      for (uint32_t arc = acceptor.arcs(state).begin;
           arc < acceptor.arcs(state).end; ++arc) {
        const Acceptor::Match rival =
            acceptor.Find(shorter, acceptor.label(arc));
        if (!rival.arcs.empty())
          excess = std::max(excess,
                            Saving(arc, rival.arcs.begin) - rival.backoff_cost);
      }
      excesses_[state] = excess;
    }
  }

  std::vector<uint32_t> BannedFrom(AcceptorState state) const {
    std::vector<uint32_t> banned;
    float paid = 0;
    for (AcceptorState from = state;
         acceptor_.backoff(from) != kNoAcceptorState;
         from = acceptor_.backoff(from)) {
      paid += acceptor_.backoff_cost(from);
      const ArcRange rivals = acceptor_.arcs(acceptor_.backoff(from));
      for (uint32_t arc = acceptor_.arcs(state).begin;
           arc < acceptor_.arcs(state).end; ++arc) {
        const uint32_t rival =
            acceptor_.LowerBound(rivals, acceptor_.label(arc));
        if (rival < rivals.end &&
            acceptor_.label(rival) == acceptor_.label(arc) &&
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
    float saving = acceptor_.cost(arc) - acceptor_.cost(rival);
    for (AcceptorState state = acceptor_.next(arc);
         state != acceptor_.next(rival); state = acceptor_.backoff(state)) {
      if (state == kNoAcceptorState) return kInfiniteCost;
      saving += excesses_[state];
    }
    return saving;
  }

  const Acceptor& acceptor_;
  // The most that any words cost after a state beyond what they cost after its
  // backoff.
  std::vector<float> excesses_;
};

}  // namespace

RaggedArray<uint32_t> UndercuttingArcs(const Acceptor& acceptor) {
  const UndercutFinder finder(acceptor);
  RaggedArray<uint32_t>::Builder rows;
  for (AcceptorState state = 0; state < acceptor.num_states(); ++state)
    rows.AddRow(finder.BannedFrom(state));
  return rows.Build();
}

}  // namespace lexivox
