#ifndef LEXIVOX_DECODER_LATTICE_BEST_PATHS_H_
#define LEXIVOX_DECODER_LATTICE_BEST_PATHS_H_

#include <functional>
#include <string>
#include <vector>

#include "decoder/lattice/lattice.h"

namespace lexivox {

struct LatticePath {
  std::vector<LatticeArc> words;  // Its arcs but for epsilons.
  double cost = 0;

  std::string Text(const Lattice& lattice) const;
};

// The best paths of up to `count` distinct word sequences, best first.
std::vector<LatticePath> BestPaths(const Lattice& lattice, size_t count);
// The same, one at a time.
void ForEachBestPath(const Lattice& lattice, size_t count,
                     const std::function<void(const LatticePath&)>& use);

}  // namespace lexivox

#endif  // LEXIVOX_DECODER_LATTICE_BEST_PATHS_H_
