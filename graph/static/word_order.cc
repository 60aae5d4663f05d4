#include "graph/static/word_order.h"

#include <utility>

namespace lexivox {

Machine InWordOrder(const Machine& machine,
                    const std::vector<InputLabel>& labels) {
  std::vector<int> order;
  order.reserve(machine.num_states());
  std::vector<int> new_ids(machine.num_states());
  std::vector<bool> is_seen(machine.num_states());
  std::vector<std::pair<int, size_t>> stack;
  const auto visit = [&](int state) {
    if (!is_seen[state]) stack.emplace_back(state, 0);
    is_seen[state] = true;
  };
  for (int root = 0; root < machine.num_states(); ++root) {
    for (visit(root); !stack.empty();) {
      const auto [state, index] = stack.back();
      if (index == machine.arcs(state).size()) {
        new_ids[state] = static_cast<int>(order.size());
        order.push_back(state);
        stack.pop_back();
        continue;
      }
      ++stack.back().second;
      const Machine::Arc& arc = machine.arcs(state)[index];
      if (!labels[arc.input].ends_word) visit(arc.next);
    }
  }
  return machine.Renumbered(order, new_ids);
}

}  // namespace lexivox
