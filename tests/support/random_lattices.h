#ifndef LEXIVOX_TESTS_SUPPORT_RANDOM_LATTICES_H_
#define LEXIVOX_TESTS_SUPPORT_RANDOM_LATTICES_H_

#include <map>
#include <vector>

#include "decoder/lattice/lattice.h"
#include "graph/fst/convert_arcs.h"
#include "tests/support/random_models.h"

namespace lexivox {

// Ambiguous, with epsilons, and with whole-number costs so that ties are
// common.
inline Lattice RandomLattice(const Words& words, Random* random) {
  Lattice lattice;
  Words symbols = words;
  symbols.insert(symbols.begin(), kEpsilonWord);
  lattice.words = StringTable(symbols);
  lattice.lm_weight = 7;
  const int last = random->Integer(2, 5);
  for (int state = 0; state <= last; ++state) {
    lattice.AddState(40 + 10 * state);
    for (int i = state == last ? 0 : random->Integer(1, 3); i > 0; --i) {
      const int next = i == 1 ? state + 1 : random->Integer(state + 1, last);
      lattice.arcs.push_back({static_cast<LatticeState>(state),
                              static_cast<LatticeState>(next),
                              static_cast<WordId>(random->Integer(
                                  0, static_cast<int>(words.size()))),
                              static_cast<float>(random->Integer(1, 9)),
                              static_cast<float>(random->Integer(0, 2))});
    }
  }
  return lattice;
}

struct ListedPath {
  Words words;
  std::vector<FrameIndex> end_frames;
  double acoustic_cost = 0;
  double lm_cost = 0;
  double cost = 0;
};

inline void ListPaths(const Lattice& lattice, LatticeState state,
                      const ListedPath& so_far,
                      std::vector<ListedPath>* paths) {
  if (state == lattice.end()) paths->push_back(so_far);
  for (const LatticeArc& arc : lattice.arcs) {
    if (arc.from != state) continue;
    ListedPath path{so_far.words, so_far.end_frames,
                    so_far.acoustic_cost + arc.acoustic_cost,
                    so_far.lm_cost + arc.lm_cost,
                    so_far.cost + lattice.Cost(arc)};
    if (arc.word != kNoLabel) {
      path.words.emplace_back(lattice.words[arc.word]);
      path.end_frames.push_back(lattice.frames[arc.to]);
    }
    ListPaths(lattice, arc.to, path, paths);
  }
}

inline std::vector<ListedPath> AllPaths(const Lattice& lattice) {
  std::vector<ListedPath> paths;
  ListPaths(lattice, 0, {}, &paths);
  return paths;
}

inline std::map<Words, ListedPath> BestPathOfEachSentence(
    const Lattice& lattice) {
  std::map<Words, ListedPath> best;
  for (const ListedPath& path : AllPaths(lattice)) {
    if (best.count(path.words) == 0 || path.cost < best[path.words].cost)
      best[path.words] = path;
  }
  return best;
}

}  // namespace lexivox

#endif  // LEXIVOX_TESTS_SUPPORT_RANDOM_LATTICES_H_
