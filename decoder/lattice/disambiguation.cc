#include "decoder/lattice/disambiguation.h"

#include <algorithm>
#include <cmath>
#include <queue>
#include <tuple>
#include <unordered_map>
#include <utility>

#include "base/archive.h"

namespace lexivox {
namespace {

// Subsets whose costs differ by less than this are one.
constexpr double kResidualStep = 1.0 / 64;

// Merges states that have the same time and the same arcs.
void MergeEqualFutures(Lattice* lattice) {
  const std::vector<uint32_t> first = lattice->FirstArcs();
  std::unordered_map<uint64_t, LatticeState> known;
  std::vector<LatticeState> merged(lattice->num_states());
  std::vector<LatticeArc> future;
  for (LatticeState state = lattice->num_states(); state-- > 0;) {
    future.clear();
    for (uint32_t i = first[state]; i < first[state + 1]; ++i) {
      lattice->arcs[i].to = merged[lattice->arcs[i].to];
      future.push_back(lattice->arcs[i]);
      future.back().from = 0;
    }
    merged[state] = known
                        .emplace(HashBytes(BytesOf<LatticeArc>(future),
                                           lattice->frames[state]),
                                 state)
                        .first->second;
  }
  lattice->Sort(0, lattice->end());
}

class Disambiguator {
 public:
  Disambiguator(const Lattice& input, double beam)
      : input_(input),
        first_arcs_(input.FirstArcs()),
        backward_(input.BackwardCosts()),
        limit_(backward_[0] + beam + kResidualStep),
        output_(input.EmptyCopy()),
        end_(output_.AddState(input.frames.back())),
        seen_in_(input.num_states(), kNowhere) {}

  Lattice Run() {
    const size_t budget = 100000 + 50 * input_.arcs.size();
    const LatticeState start =
        subsets_[FindOrAddSubset({{kNoLabel, 0, 0, 0, 0}}, 0, 0)]
            .members[0]
            .output_state;
    while (!queue_.empty() && (output_.arcs.size() < budget || !has_path_)) {
      const uint32_t subset = queue_.top().second;
      queue_.pop();
      if (!std::exchange(subsets_[subset].is_expanded, true)) Expand(subset);
    }
    for (LatticeArc& arc : output_.arcs)
      arc.to = is_end_[arc.to] ? end_ : arc.to;
    output_.Sort(is_end_[start] ? end_ : start, end_);
    MergeEqualFutures(&output_);
    return std::move(output_);
  }

 private:
  static constexpr uint32_t kNowhere = ~0U;

  struct Member {
    LatticeState state;
    LatticeState output_state;
    double residual;
  };

  struct Subset {
    std::vector<Member> members;
    double forward_cost = kInfiniteCost;
    bool is_expanded = false;
  };

  // An input arc, taken from a member.
  struct Step {
    WordId word;
    LatticeState to;
    double cost;
    LatticeState output_from;
    uint32_t arc;

    bool operator<(const Step& other) const {
      return std::tie(word, to, cost, arc) <
             std::tie(other.word, other.to, other.cost, other.arc);
    }
    bool operator>(const Step& other) const { return other < *this; }
  };

  LatticeState AddOutputState(LatticeState state) {
    is_end_.push_back(false);
    return output_.AddState(input_.frames[state]);
  }

  void CopyArc(const Step& step, LatticeState output_to) {
    LatticeArc arc = input_.arcs[step.arc];
    arc.from = step.output_from;
    arc.to = output_to;
    output_.arcs.push_back(arc);
  }

  // The steps lead to distinct states, in order, at costs of `least` or more.
  uint32_t FindOrAddSubset(const std::vector<Step>& steps, double least,
                           double forward_cost) {
    key_.clear();
    double outlook = kInfiniteCost;
    for (const Step& step : steps) {
      key_.insert(key_.end(),
                  {step.to, std::llround((step.cost - least) / kResidualStep)});
      outlook = std::min(outlook, step.cost - least + backward_[step.to]);
    }
    const auto [entry, is_new] =
        subset_ids_.emplace(HashBytes(BytesOf<int64_t>(key_)), subsets_.size());
    if (is_new) {
      subsets_.emplace_back();
      for (const Step& step : steps)
        subsets_.back().members.push_back(
            {step.to, AddOutputState(step.to), step.cost - least});
    }
    if (forward_cost < subsets_[entry->second].forward_cost) {
      subsets_[entry->second].forward_cost = forward_cost;
      queue_.emplace(forward_cost + outlook, entry->second);
    }
    return entry->second;
  }

  // Lists in `steps_` the word arcs of the subset's epsilon closure. States are
  // visited in topological order, so each is first reached by its best path.
  void ListWordSteps(uint32_t subset) {
    steps_.clear();
    for (const Member& member : subsets_[subset].members)
      closure_.push({kNoLabel, member.state, member.residual,
                     member.output_state, kNowhere});
    for (; !closure_.empty();) {
      const Step step = closure_.top();
      closure_.pop();
      if (std::exchange(seen_in_[step.to], subset) == subset) continue;
      LatticeState here = step.output_from;
      if (step.arc != kNowhere) CopyArc(step, here = AddOutputState(step.to));
      if (step.to == input_.end()) is_end_[here] = has_path_ = true;
      for (uint32_t i = first_arcs_[step.to]; i < first_arcs_[step.to + 1];
           ++i) {
        const LatticeArc& arc = input_.arcs[i];
        const Step next{arc.word, arc.to, step.cost + input_.Cost(arc), here,
                        i};
        if (subsets_[subset].forward_cost + next.cost + backward_[arc.to] >
            limit_)
          continue;
        if (arc.word == kNoLabel) {
          closure_.push(next);
        } else {
          steps_.push_back(next);
        }
      }
    }
  }

  void Expand(uint32_t subset) {
    ListWordSteps(subset);
    std::sort(steps_.begin(), steps_.end());
    std::vector<Step> best;
    for (size_t i = 0; i < steps_.size();) {
      best = {steps_[i]};
      double least = steps_[i].cost;
      for (; i < steps_.size() && steps_[i].word == best[0].word; ++i) {
        if (steps_[i].to != best.back().to) best.push_back(steps_[i]);
        least = std::min(least, steps_[i].cost);
      }
      const uint32_t next =
          FindOrAddSubset(best, least, subsets_[subset].forward_cost + least);
      for (size_t k = 0; k < best.size(); ++k)
        CopyArc(best[k], subsets_[next].members[k].output_state);
    }
  }

  const Lattice& input_;
  std::vector<uint32_t> first_arcs_;
  std::vector<double> backward_;
  double limit_;
  Lattice output_;
  LatticeState end_;
  std::vector<bool> is_end_ = {true};  // By output state: stands for `end_`.
  bool has_path_ = false;
  std::vector<Subset> subsets_;
  std::unordered_map<uint64_t, uint32_t> subset_ids_;
  std::priority_queue<std::pair<double, uint32_t>,
                      std::vector<std::pair<double, uint32_t>>, std::greater<>>
      queue_;
  std::priority_queue<Step, std::vector<Step>, std::greater<>> closure_;
  // By input state: the last subset to visit it.
  std::vector<uint32_t> seen_in_;
  std::vector<Step> steps_;
  std::vector<int64_t> key_;
};

}  // namespace

Lattice Disambiguate(const Lattice& lattice, double beam) {
  return Disambiguator(lattice, beam).Run();
}

}  // namespace lexivox
