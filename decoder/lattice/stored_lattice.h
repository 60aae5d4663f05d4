#ifndef LEXIVOX_DECODER_LATTICE_STORED_LATTICE_H_
#define LEXIVOX_DECODER_LATTICE_STORED_LATTICE_H_

#include <algorithm>
#include <string>

#include "decoder/lattice/lattice.h"
#include "lexivox/lexivox.h"

namespace lexivox {

// OpenFst and Kaldi files have no place for the LM weight, so their costs are
// scaled to make it this. It is part of the formats and must never change.
inline constexpr float kUnstatedLmWeight = 7;
// What a weight of zero counts as, where costs are divided by it.
inline float StoredLmWeight(const Lattice& lattice) {
  return std::max(lattice.lm_weight, 1e-3F);
}

struct LatticeFile {
  Lattice lattice;
  std::string id;
  LatticeFormat format = LatticeFormat::kFst;
};

}  // namespace lexivox

#endif  // LEXIVOX_DECODER_LATTICE_STORED_LATTICE_H_
