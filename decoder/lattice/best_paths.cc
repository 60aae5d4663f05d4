#include "decoder/lattice/best_paths.h"

#include <algorithm>
#include <queue>
#include <set>
#include <tuple>

#include "base/run_cache.h"

namespace lexivox {

std::string LatticePath::Text(const Lattice& lattice) const {
  std::string text;
  for (const LatticeArc& arc : words)
    text.append(text.empty() ? "" : " ").append(lattice.words[arc.word]);
  return text;
}

// A* with an exact estimate, so only prefixes of the answers are extended.
void ForEachBestPath(const Lattice& lattice, size_t count,
                     const std::function<void(const LatticePath&)>& use) {
  struct Prefix {
    const LatticeArc* arc;  // Null for the empty one.
    size_t before;
    uint64_t words_hash;
    double regret;  // What its best completion costs over the best path.
  };
  const std::vector<uint32_t> first_arcs = lattice.FirstArcs();
  const std::vector<double> backward = lattice.BackwardCosts();
  std::vector<Prefix> prefixes = {{nullptr, 0, 1, 0}};
  // Among equals the newest goes first, so ties do not spread the search.
  std::priority_queue<std::pair<double, size_t>> queue;
  queue.emplace(0, 0);
  std::set<std::pair<LatticeState, uint64_t>> extended;
  while (!queue.empty() && count > 0) {
    const size_t index = queue.top().second;
    queue.pop();
    const Prefix prefix = prefixes[index];
    const LatticeState state = prefix.arc == nullptr ? 0 : prefix.arc->to;
    if (!extended.emplace(state, prefix.words_hash).second) continue;
    for (uint32_t i = first_arcs[state]; i < first_arcs[state + 1]; ++i) {
      const LatticeArc& arc = lattice.arcs[i];
      const uint64_t hash =
          arc.word == kNoLabel
              ? prefix.words_hash
              : MixBits((prefix.words_hash ^ prefix.words_hash >> 29) +
                        arc.word);
      prefixes.push_back(
          {&arc, index, hash,
           prefix.regret +
               (backward[arc.to] + lattice.Cost(arc) - backward[state])});
      queue.emplace(-prefixes.back().regret, prefixes.size() - 1);
    }
    if (state != lattice.end()) continue;
    LatticePath path;
    path.cost = backward[0] + prefix.regret;
    for (size_t i = index; i != 0; i = prefixes[i].before) {
      if (prefixes[i].arc->word != kNoLabel)
        path.words.push_back(*prefixes[i].arc);
    }
    std::reverse(path.words.begin(), path.words.end());
    use(path);
    --count;
  }
}

std::vector<LatticePath> BestPaths(const Lattice& lattice, size_t count) {
  std::vector<LatticePath> paths;
  ForEachBestPath(lattice, count,
                  [&](const LatticePath& path) { paths.push_back(path); });
  return paths;
}

}  // namespace lexivox
