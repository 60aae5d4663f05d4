#include "graph/static/minimization.h"

#include "base/float_bits.h"
#include "base/id_table.h"

namespace lexivox {
namespace {

// The sum makes -0 the same as 0.
uint64_t BitsOf(float cost) { return BitsOfFloat(cost + 0.0F); }

// Equivalent states get equal hashes of their next `num_words` words.
std::vector<uint64_t> HashFutures(const Machine& machine,
                                  const std::vector<InputLabel>& labels,
                                  int num_words) {
  std::vector<uint64_t> hashes(machine.num_states());
  std::vector<uint64_t> shorter(machine.num_states());
  for (int word = 0; word < num_words; ++word) {
    hashes.swap(shorter);
    for (int state = 0; state < machine.num_states(); ++state) {
      uint64_t hash = AddToHash(num_words, BitsOf(machine.final_cost(state)));
      for (const Machine::Arc& arc : machine.arcs(state)) {
        const uint64_t own = AddToHash(AddToHash(hash, arc.input),
                                       BitsOf(arc.cost) << 32 | arc.output);
        hash = AddToHash(
            own, (labels[arc.input].ends_word ? shorter : hashes)[arc.next]);
      }
      hashes[state] = hash;
    }
  }
  return hashes;
}

struct Partition {
  std::vector<int> classes;  // By state.
  std::vector<int> leaders;  // By class.
};

Partition PartitionBy(const std::vector<uint64_t>& hashes) {
  Partition partition;
  partition.classes.reserve(hashes.size());
  IdTable ids;
  for (const uint64_t hash : hashes) {
    const auto new_id = static_cast<int>(partition.leaders.size());
    const int id = ids.FindOrAdd(hash, new_id, [&](int known) {
      return hashes[partition.leaders[known]] == hash;
    });
    if (id == new_id)
      partition.leaders.push_back(static_cast<int>(partition.classes.size()));
    partition.classes.push_back(id);
  }
  return partition;
}

// Whether each state behaves as its leader does, which proves them equivalent.
bool IsStable(const Machine& machine, const Partition& partition) {
  const auto is_same = [&](const Machine::Arc& a, const Machine::Arc& b) {
    return a.input == b.input && a.output == b.output && a.cost == b.cost &&
           partition.classes[a.next] == partition.classes[b.next];
  };
  for (int state = 0; state < machine.num_states(); ++state) {
    const int leader = partition.leaders[partition.classes[state]];
    const Span<Machine::Arc> own = machine.arcs(state);
    const Span<Machine::Arc> leaders = machine.arcs(leader);
    if (leader != state &&
        (machine.final_cost(state) != machine.final_cost(leader) ||
         !std::equal(own.begin(), own.end(), leaders.begin(), leaders.end(),
                     is_same)))
      return false;
  }
  return true;
}

}  // namespace

// Moore's algorithm, a word at a time. An n-gram model needs a few words.
Machine Minimize(const Machine& machine,
                 const std::vector<InputLabel>& labels) {
  for (int num_words = 6;; num_words *= 2) {
    const Partition partition =
        PartitionBy(HashFutures(machine, labels, num_words));
    if (IsStable(machine, partition))
      return machine.Renumbered(partition.leaders, partition.classes);
  }
}

}  // namespace lexivox
