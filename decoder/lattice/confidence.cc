#include "decoder/lattice/confidence.h"

#include <algorithm>
#include <cmath>

namespace lexivox {
namespace {

double AddCosts(double a, double b) {
  return std::min(a, b) - std::log1p(std::exp(-std::abs(a - b)));
}

}  // namespace

WordPosteriors::WordPosteriors(const Lattice& lattice, double cost_scale)
    : lattice_(lattice), arcs_of_words_(lattice.words.size()) {
  std::vector<double> forward(lattice.num_states(), kInfiniteCost);
  std::vector<double> backward = forward;
  forward.front() = backward.back() = 0;
  const auto cost = [&](const LatticeArc& arc) {
    return cost_scale * lattice.Cost(arc);
  };
  for (const LatticeArc& arc : lattice.arcs)
    forward[arc.to] = AddCosts(forward[arc.to], forward[arc.from] + cost(arc));
  for (auto arc = lattice.arcs.rbegin(); arc != lattice.arcs.rend(); ++arc)
    backward[arc->from] =
        AddCosts(backward[arc->from], backward[arc->to] + cost(*arc));
  for (const LatticeArc& arc : lattice.arcs) {
    arcs_of_words_[arc.word].push_back(arc_posteriors_.size());
    arc_posteriors_.push_back(std::exp(backward[0] - forward[arc.from] -
                                       cost(arc) - backward[arc.to]));
  }
}

double WordPosteriors::Posterior(const std::vector<std::string_view>& spellings,
                                 FrameIndex start, FrameIndex end) const {
  std::vector<double> changes(end - start + 1);
  for (WordId id = 1; id < arcs_of_words_.size(); ++id) {
    if (std::count(spellings.begin(), spellings.end(), lattice_.words[id]) == 0)
      continue;
    for (const uint32_t index : arcs_of_words_[id]) {
      const LatticeArc& arc = lattice_.arcs[index];
      changes[std::clamp(lattice_.frames[arc.from], start, end) - start] +=
          arc_posteriors_[index];
      changes[std::clamp(lattice_.frames[arc.to], start, end) - start] -=
          arc_posteriors_[index];
    }
  }
  double posterior = 0;
  double most = 0;
  for (const double change : changes)
    most = std::max(most, posterior += change);
  return std::min(most, 1.0);
}

}  // namespace lexivox
