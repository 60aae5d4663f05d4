#include "graph/static/weight_pushing.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace lexivox {
namespace {

constexpr int kLeastWordsSummed = 6;

// The cost of any one of several ways.
double SumOfWays(Span<double> costs, Pushing pushing) {
  const double least = *std::min_element(costs.begin(), costs.end());
  if (pushing != Pushing::kLog || costs.size() == 1 || least == kInfiniteCost)
    return least;
  double mass = 0;
  for (const double cost : costs)
    mass += cost == least ? 1 : std::exp(least - cost);
  return least - std::log(mass);
}

std::vector<double> Potentials(const Machine& machine,
                               const std::vector<InputLabel>& labels,
                               Pushing pushing) {
  std::vector<double> potentials(machine.num_states(), kInfiniteCost);
  std::vector<double> shorter = potentials;
  std::vector<double> costs;
  size_t num_unreached = potentials.size();
  for (int sweeps_left = kLeastWordsSummed; sweeps_left > 0;) {
    potentials.swap(shorter);
    for (int state = 0; state < machine.num_states(); ++state) {
      costs.clear();
      if (machine.final_cost(state) != kInfiniteCost)
        costs.push_back(machine.final_cost(state));
      for (const Machine::Arc& arc : machine.arcs(state))
        costs.push_back(
            arc.cost + labels[arc.input].extra_cost +
            (labels[arc.input].ends_word ? shorter : potentials)[arc.next]);
      potentials[state] = SumOfWays(costs, pushing);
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

void PushWeights(Pushing pushing, const std::vector<InputLabel>& labels,
                 Machine* machine) {
  if (pushing == Pushing::kNone) return;
  machine->ChangeArcs([](int /*state*/, Machine::Arc* arc) {
    arc->cost = Quantized(arc->cost);
  });
  for (int state = 0; state < machine->num_states(); ++state)
    machine->set_final_cost(state, Quantized(machine->final_cost(state)));
  std::vector<double> potentials = Potentials(*machine, labels, pushing);
  for (double& potential : potentials) potential = Quantized(potential);
  for (int state = 0; state < machine->num_states(); ++state) {
    machine->set_final_cost(
        state,
        static_cast<float>(machine->final_cost(state) +
                           potentials[machine->start()] - potentials[state]));
  }
  machine->ChangeArcs([&](int state, Machine::Arc* arc) {
    arc->cost = static_cast<float>(arc->cost + potentials[arc->next] -
                                   potentials[state]);
  });
}

}  // namespace lexivox
