#ifndef LEXIVOX_GRAPH_STATIC_OPTIMIZATION_H_
#define LEXIVOX_GRAPH_STATIC_OPTIMIZATION_H_

#include <fst/vector-fst.h>

namespace lexivox {

// `first` must be sorted by output label. Sorts `second`, and trims the result.
fst::StdVectorFst ComposeMachines(const fst::StdVectorFst& first,
                                  fst::StdVectorFst second);
// Throws if the result outgrows all measure, as it does without the twins
// property.
fst::StdVectorFst DeterminizeMachine(const fst::StdVectorFst& machine);
// Merges states whose futures are equal as they stand. Weights should be pushed
// first. Labels stay in place, so that each stays within its word.
void MinimizeMachine(fst::StdVectorFst* machine);

}  // namespace lexivox

#endif  // LEXIVOX_GRAPH_STATIC_OPTIMIZATION_H_
