#include "graph/static/composition.h"

#include <numeric>

#include "base/id_table.h"

namespace lexivox {
namespace {

using MachineArcs = Span<Machine::Arc>;

MachineArcs WithLabel(MachineArcs arcs, int Machine::Arc::*key, int label) {
  const Machine::Arc* first = std::partition_point(
      arcs.begin(), arcs.end(),
      [&](const Machine::Arc& arc) { return arc.*key < label; });
  size_t size = 0;
  while (first + size != arcs.end() && first[size].*key == label) ++size;
  return {first, size};
}

Machine ComposeInFull(const Machine& first, const Machine& second) {
  GrowingArray<uint64_t> pairs;
  IdTable ids;
  const auto state_of = [&](uint32_t left, uint32_t right) {
    const uint64_t pair = uint64_t{left} << 32 | right;
    const auto new_id = static_cast<int>(pairs.size());
    const int id = ids.FindOrAdd(AddToHash(0, pair), new_id, [&](int known) {
      return pairs[known] == pair;
    });
    if (id == new_id) pairs.Add(pair);
    return id;
  };
  Machine result;
  const auto join = [&](const Machine::Arc& a, const Machine::Arc& b) {
    result.AddArc(
        {a.input, b.output, a.cost + b.cost, state_of(a.next, b.next)});
  };
  state_of(first.start(), second.start());
  // NOLINTNEXTLINE(modernize-loop-convert): the list grows meanwhile.
  for (size_t state = 0; state < pairs.size(); ++state) {
    const auto left = static_cast<int>(pairs[state] >> 32);
    const auto right = static_cast<int>(pairs[state] & UINT32_MAX);
    const MachineArcs lefts = first.arcs(left);
    const MachineArcs rights = second.arcs(right);
    for (const Machine::Arc& a : WithLabel(lefts, &Machine::Arc::output, 0))
      join(a, {0, 0, 0, right});
    if (lefts.size() < rights.size()) {
      for (const Machine::Arc& a : lefts) {
        for (const Machine::Arc& b :
             WithLabel(rights, &Machine::Arc::input, a.output))
          join(a, b);
      }
    } else {
      for (const Machine::Arc& b : rights) {
        for (const Machine::Arc& a :
             WithLabel(lefts, &Machine::Arc::output, b.input))
          join(a, b);
      }
    }
    result.EndState(first.final_cost(left) + second.final_cost(right));
  }
  return result;
}

std::vector<bool> ReachesAnEnd(const Machine& machine) {
  // The sources of the arcs into each state.
  std::vector<uint32_t> starts(machine.num_states() + 1);
  std::vector<int> sources(machine.num_arcs());
  for (int state = 0; state < machine.num_states(); ++state) {
    for (const Machine::Arc& arc : machine.arcs(state)) ++starts[arc.next];
  }
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  std::vector<bool> reaches(machine.num_states());
  GrowingArray<int> queue;
  for (int state = 0; state < machine.num_states(); ++state) {
    for (const Machine::Arc& arc : machine.arcs(state))
      sources[--starts[arc.next]] = state;
    reaches[state] = machine.final_cost(state) != kInfiniteCost;
    if (reaches[state]) queue.Add(state);
  }
  for (size_t done = 0; done < queue.size(); ++done) {
    for (uint32_t i = starts[queue[done]]; i < starts[queue[done] + 1]; ++i) {
      if (!reaches[sources[i]]) queue.Add(sources[i]);
      reaches[sources[i]] = true;
    }
  }
  return reaches;
}

}  // namespace

Machine Trimmed(Machine machine) {
  const std::vector<bool> reaches = ReachesAnEnd(machine);
  const auto num_kept = std::count(reaches.begin(), reaches.end(), true);
  if (num_kept == machine.num_states()) return machine;
  std::vector<int> kept;
  kept.reserve(num_kept);
  std::vector<int> new_ids(machine.num_states(), -1);
  for (int state = 0; state < machine.num_states(); ++state) {
    if (!reaches[state]) continue;
    new_ids[state] = static_cast<int>(kept.size());
    kept.push_back(state);
  }
  return machine.Renumbered(kept, new_ids);
}

Machine Compose(const Machine& first, const Machine& second) {
  return Trimmed(ComposeInFull(first, second));
}

}  // namespace lexivox
