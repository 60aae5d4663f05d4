#include "graph/static/weight_pushing.h"

#include <fst/arc-map.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "graph/fst/convert_arcs.h"
#include "graph/types.h"

namespace lexivox {
namespace {

constexpr int kLeastWordsSummed = 6;

// The states, each after those that it reaches within a word.
std::vector<int> InWordPostOrder(const fst::StdVectorFst& machine,
                                 const std::vector<PushingLabel>& labels) {
  std::vector<int> order;
  std::vector<bool> is_seen(machine.NumStates());
  std::vector<std::pair<int, size_t>> stack;
  const auto visit = [&](int state) {
    if (!is_seen[state]) stack.emplace_back(state, 0);
    is_seen[state] = true;
  };
  for (int root = 0; root < machine.NumStates(); ++root) {
    for (visit(root); !stack.empty();) {
      const auto [state, index] = stack.back();
      if (index == machine.NumArcs(state)) {
        order.push_back(state);
        stack.pop_back();
        continue;
      }
      ++stack.back().second;
      const fst::StdArc& arc = ArcsOf(machine, state)[index];
      if (!labels[arc.ilabel].ends_word) visit(arc.nextstate);
    }
  }
  return order;
}

std::vector<double> Potentials(const fst::StdVectorFst& machine,
                               const std::vector<PushingLabel>& labels,
                               Pushing pushing) {
  const std::vector<int> order = InWordPostOrder(machine, labels);
  std::vector<double> potentials(order.size(), kInfiniteCost);
  std::vector<double> costs;
  size_t num_unreached = order.size();
  for (int num_words = 0, sweeps_left = kLeastWordsSummed; sweeps_left > 0;
       ++num_words) {
    const std::vector<double> shorter = potentials;
    for (const int state : order) {
      costs = {machine.Final(state).Value()};
      for (const fst::StdArc& arc : ArcsOf(machine, state))
        costs.push_back(arc.weight.Value() + labels[arc.ilabel].extra_cost +
                        (labels[arc.ilabel].ends_word
                             ? shorter
                             : potentials)[arc.nextstate]);
      const double least = *std::min_element(costs.begin(), costs.end());
      double mass = 0;
      if (pushing == Pushing::kLog && least != kInfiniteCost) {
        for (const double cost : costs)
          mass += cost == least ? 1 : std::exp(least - cost);
      }
      potentials[state] = mass > 1 ? least - std::log(mass) : least;
    }
    const size_t now_unreached =
        std::count(potentials.begin(), potentials.end(), kInfiniteCost);
    if (std::exchange(num_unreached, now_unreached) == now_unreached ||
        now_unreached == 0)
      --sweeps_left;
  }
  return potentials;
}

}  // namespace

void PushWeights(Pushing pushing, const std::vector<PushingLabel>& labels,
                 fst::StdVectorFst* machine) {
  if (pushing == Pushing::kNone) return;
  fst::ArcMap(machine, fst::QuantizeMapper<fst::StdArc>(kWeightStep));
  std::vector<double> potentials = Potentials(*machine, labels, pushing);
  for (double& potential : potentials)
    potential = std::floor(potential / kWeightStep + 0.5) * kWeightStep;
  for (int state = 0; state < machine->NumStates(); ++state) {
    machine->SetFinal(state, static_cast<float>(machine->Final(state).Value() +
                                                potentials[machine->Start()] -
                                                potentials[state]));
  }
  ChangeArcs(machine, [&](int state, fst::StdArc* arc) {
    arc->weight = static_cast<float>(
        arc->weight.Value() + potentials[arc->nextstate] - potentials[state]);
  });
}

}  // namespace lexivox
