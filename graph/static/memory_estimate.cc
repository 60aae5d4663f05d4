#include "graph/static/memory_estimate.h"

#include "graph/lm/model_editing.h"
#include "graph/static/undercutting.h"

namespace lexivox {

// The factors are fitted to builds with both English models, whole and pruned.
// They count address space, which is what the limit holds.
double EstimateBuildBytes(const Lexicon& lexicon, const Acceptor& word_acceptor,
                          bool exact_backoff) {
  const Acceptor acceptor = word_acceptor.Relabel(lexicon.labels);
  const size_t num_bans =
      exact_backoff ? UndercuttingArcs(acceptor).items().size() : 0;
  return 4e7 + 1200.0 * lexicon.end_label() +
         560.0 * static_cast<double>(acceptor.num_arcs()) +
         5500.0 * static_cast<double>(num_bans);
}

std::optional<double> PruningThatFits(const Lexicon& lexicon,
                                      const NgramModel& model,
                                      bool exact_backoff, double most_bytes) {
  constexpr double kSafety = 1.25;
  const EntropyPruner pruner(model);
  std::optional<double> fitting;
  for (const double threshold : {1e-3, 1e-4, 3e-5, 1e-5, 3e-6, 1e-6, 3e-7, 1e-7,
                                 3e-8, 1e-8, 3e-9, 1e-9}) {
    const Acceptor acceptor = pruner.Prune(threshold).ToAcceptor().acceptor;
    if (kSafety * EstimateBuildBytes(lexicon, acceptor, exact_backoff) >
        most_bytes)
      break;
    fitting = threshold;
  }
  return fitting;
}

}  // namespace lexivox
