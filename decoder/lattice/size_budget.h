#ifndef LEXIVOX_DECODER_LATTICE_SIZE_BUDGET_H_
#define LEXIVOX_DECODER_LATTICE_SIZE_BUDGET_H_

#include <cstdint>

#include "base/error.h"

namespace lexivox {

// In members of subsets: a few seconds and a few hundred megabytes.
inline constexpr size_t kDefaultSizeBudget = 5000000;

// Calls `attempt(budget)` until it gives a result, with `prune(beam)` at an
// ever narrower beam in between. The beam is in language-model nats.
template <class Attempt, class Prune>
auto WithinBudget(const Attempt& attempt, const Prune& prune, size_t budget,
                  const WarningHandler& warn) {
  if (auto result = attempt(budget)) return std::move(*result);
  for (const float beam : {6.0F, 4.0F, 2.5F, 1.0F, 0.0F}) {
    prune(beam);
    if (auto result = attempt(budget)) {
      warn(
          fmt::format("the lattice is too large to determinize, so it was "
                      "pruned to a beam of {}",
                      beam));
      return std::move(*result);
    }
  }
  Fail(
      "even the lattice's best paths are too many or too long to determinize; "
      "split the recording");
}

}  // namespace lexivox

#endif  // LEXIVOX_DECODER_LATTICE_SIZE_BUDGET_H_
