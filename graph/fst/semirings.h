#ifndef LEXIVOX_GRAPH_FST_SEMIRINGS_H_
#define LEXIVOX_GRAPH_FST_SEMIRINGS_H_

#include <fst/arc.h>
#include <fst/float-weight.h>
#include <fst/lexicographic-weight.h>

namespace lexivox {

// <T,T>: pairs of tropical weights, compared by the first and then the second.
using PairWeight =
    fst::LexicographicWeight<fst::TropicalWeight, fst::TropicalWeight>;
using PairArc = fst::LexicographicArc<fst::TropicalWeight, fst::TropicalWeight>;

// The weight <rank, cost> in <T,T>, or just the cost in another semiring.
template <class Weight>
Weight MakeWeight(float cost, float rank = 0) {
  if (cost == fst::TropicalWeight::Zero().Value()) return Weight::Zero();
  if constexpr (std::is_same_v<Weight, PairWeight>) {
    return {rank, cost};
  } else {
    return cost;
  }
}

}  // namespace lexivox

#endif  // LEXIVOX_GRAPH_FST_SEMIRINGS_H_
