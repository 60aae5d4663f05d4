#ifndef LEXIVOX_GRAPH_FST_BOUNDED_DETERMINIZE_H_
#define LEXIVOX_GRAPH_FST_BOUNDED_DETERMINIZE_H_

#include <fst/determinize.h>
#include <fst/vector-fst.h>

#include <optional>

#include "base/error.h"

namespace lexivox {

// Determinization rounds residual weights to 1/1024, and for lexicographic
// weights that cannot be changed. Costs are scaled up by this meanwhile.
inline constexpr float kDeterminizeScale = 8;

namespace internal {

// OpenFst calls this once for each member of each subset that it forms, and
// constructs it itself, so the count of that work is a thread's global.
template <class Weight>
struct CountingDivisor {
  static inline thread_local size_t count = 0;

  Weight operator()(const Weight& a, const Weight& b) const {
    ++count;
    return Plus(a, b);
  }
};

}  // namespace internal

// Determinizes an acceptor without epsilons, or gives up once the subsets that
// it has formed have more than `budget` members, which bounds time and memory.
template <class Arc>
std::optional<fst::VectorFst<Arc>> DeterminizeWithin(
    const fst::Fst<Arc>& acceptor, size_t budget) {
  using Divisor = internal::CountingDivisor<typename Arc::Weight>;
  Divisor::count = 0;
  const fst::DeterminizeFst<Arc> lazy(
      acceptor, nullptr, nullptr,
      fst::DeterminizeFstOptions<Arc, Divisor>(
          fst::CacheOptions(/*gc=*/true, /*gc_limit=*/0),
          fst::kDelta / kDeterminizeScale));
  fst::VectorFst<Arc> result;
  if (lazy.Start() == fst::kNoStateId) return result;
  result.SetStart(result.AddState());
  for (int state = 0; state < result.NumStates(); ++state) {
    result.SetFinal(state, lazy.Final(state));
    for (fst::ArcIterator<fst::DeterminizeFst<Arc>> arc(lazy, state);
         !arc.Done(); arc.Next()) {
      if (arc.Value().nextstate == result.NumStates()) result.AddState();
      result.AddArc(state, arc.Value());
    }
    if (Divisor::count > budget) return std::nullopt;
  }
  if (lazy.Properties(fst::kError, false) != 0)
    Fail("OpenFst could not determinize the lattice; check its weights");
  return result;
}

}  // namespace lexivox

#endif  // LEXIVOX_GRAPH_FST_BOUNDED_DETERMINIZE_H_
