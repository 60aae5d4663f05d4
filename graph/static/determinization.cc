#include "graph/static/determinization.h"

#include <tuple>

#include "base/archive.h"
#include "base/error.h"
#include "base/id_table.h"

namespace lexivox {
namespace {

class Determinizer {
 public:
  explicit Determinizer(const Machine& machine)
      : machine_(machine), lone_ids_(machine.num_states(), -1) {}

  Machine Run() {
    const size_t most_states = 300000 + 10 * machine_.num_arcs();
    firsts_.Add(0);
    members_.Add({machine_.start(), 0, 0});
    StateOfNewMembers();
    while (result_.num_states() < num_subsets()) {
      Expand(result_.num_states());
      if (firsts_.size() > most_states)
        Fail(
            "the machine keeps growing, so it cannot be determinized; make the "
            "grammar deterministic, or search it lazily with --grammar");
    }
    return std::move(result_);
  }

 private:
  // A state of the input, with the word and the cost that its path is owed.
  struct Member {
    int state;
    int word;
    float cost;
  };

  int num_subsets() const { return static_cast<int>(firsts_.size()) - 1; }
  Span<Member> Subset(int id) const {
    return members_.Slice(firsts_[id], firsts_[id + 1]);
  }

  // Takes those after the last subset. Most are one state alone, which is owed
  // nothing and needs no hashing.
  int StateOfNewMembers() {
    const int new_id = num_subsets();
    const Span<Member> subset =
        members_.Slice(firsts_[new_id], members_.size());
    int id = new_id;
    if (subset.size() > 1) {
      id = ids_.FindOrAdd(HashBytes(BytesOf(subset)), new_id, [&](int known) {
        return BytesOf(Subset(known)) == BytesOf(subset);
      });
    } else if (int& lone = lone_ids_[subset[0].state]; lone >= 0) {
      id = lone;
    } else {
      lone = new_id;
    }
    if (id == new_id) {
      firsts_.Add(members_.size());
    } else {
      members_.Truncate(firsts_[new_id]);
    }
    return id;
  }

  void Expand(int state) {
    float final_cost = kInfiniteCost;
    moves_.clear();
    for (const Member& member : Subset(state)) {
      final_cost =
          std::min(final_cost, member.cost + machine_.final_cost(member.state));
      for (const Machine::Arc& arc : machine_.arcs(member.state)) {
        if (member.word != 0 && arc.output != 0)
          Fail(
              "two words cannot be told apart in time; search the model lazily "
              "instead");
        moves_.push_back({arc.input, member.word + arc.output,
                          member.cost + arc.cost, arc.next});
      }
    }
    std::sort(moves_.begin(), moves_.end(),
              [](const Machine::Arc& a, const Machine::Arc& b) {
                return std::tie(a.input, a.next, a.cost) <
                       std::tie(b.input, b.next, b.cost);
              });
    moves_.erase(std::unique(moves_.begin(), moves_.end(),
                             [](const Machine::Arc& a, const Machine::Arc& b) {
                               return a.input == b.input && a.next == b.next;
                             }),
                 moves_.end());
    for (size_t first = 0, end = 0; first < moves_.size(); first = end) {
      while (end < moves_.size() && moves_[end].input == moves_[first].input)
        ++end;
      AddArc({&moves_[first], end - first});
    }
    result_.EndState(final_cost);
  }

  // The arc takes what the moves have in common.
  void AddArc(Span<Machine::Arc> moves) {
    Machine::Arc arc = moves[0];
    for (const Machine::Arc& move : moves) {
      arc.cost = std::min(arc.cost, move.cost);
      if (move.output != arc.output) arc.output = 0;
    }
    for (const Machine::Arc& move : moves)
      members_.Add({move.next, move.output - arc.output,
                    Quantized(move.cost - arc.cost)});
    arc.next = StateOfNewMembers();
    result_.AddArc(arc);
  }

  const Machine& machine_;
  GrowingArray<Member> members_;
  GrowingArray<size_t> firsts_;  // Of each subset, and then the end.
  std::vector<int> lone_ids_;
  IdTable ids_;
  std::vector<Machine::Arc> moves_;
  Machine result_;
};

}  // namespace

Machine Determinize(const Machine& machine) {
  return Determinizer(machine).Run();
}

}  // namespace lexivox
