#ifndef LEXIVOX_DECODER_LATTICE_DISAMBIGUATION_H_
#define LEXIVOX_DECODER_LATTICE_DISAMBIGUATION_H_

#include "decoder/lattice/lattice.h"

namespace lexivox {

// Keeps just the best path of each word sequence within `beam` of the best one.
// Every arc of the result is an arc of the input, with its times and costs.
//
// This is a pruned subset construction that remembers, for each member of a
// subset, the one arc by which it is best reached. Subsets are taken best
// first, so when the budget runs out the effect is that of a narrower beam.
Lattice Disambiguate(const Lattice& lattice, double beam);

}  // namespace lexivox

#endif  // LEXIVOX_DECODER_LATTICE_DISAMBIGUATION_H_
