#include "acoustic/gmm/scoring/senone_graph_builder.h"

#include <algorithm>
#include <map>
#include <numeric>
#include <set>
#include <vector>

namespace lexivox {
namespace {

using NodeSet = std::set<uint32_t>;

// Makes a node for the least of each set, and shares what sets have in common.
class JoinBuilder {
 public:
  explicit JoinBuilder(uint32_t first_node) : first_node_(first_node) {}

  // A round takes one step for every set, so that a join seldom waits for the
  // one before it.
  std::vector<uint32_t> NodesOf(const std::vector<NodeSet>& sets) {
    std::vector<std::vector<uint32_t>> open;
    for (const NodeSet& set : sets) open.emplace_back(set.begin(), set.end());
    for (bool has_more = true; std::exchange(has_more, false);) {
      for (std::vector<uint32_t>& nodes : open) {
        nodes = Joined(nodes);
        has_more |= nodes.size() > 1;
      }
    }
    std::vector<uint32_t> roots;
    for (const std::vector<uint32_t>& nodes : open)
      roots.push_back(nodes.empty() ? 0 : nodes[0]);
    return roots;
  }

  std::vector<Join> Take() { return std::move(joins_); }

 private:
  // Joins whole groups, and the rest only if that is all.
  std::vector<uint32_t> Joined(const std::vector<uint32_t>& nodes) {
    if (nodes.size() <= 1) return nodes;
    std::vector<uint32_t> joined;
    size_t first = 0;
    do {
      std::vector<uint32_t> group(kJoinWidth);
      for (size_t i = 0; i < kJoinWidth; ++i)
        group[i] = nodes[std::min(first + i, nodes.size() - 1)];
      const auto [entry, is_new] =
          ids_.try_emplace(group, first_node_ + joins_.size());
      if (is_new)
        std::copy(group.begin(), group.end(), joins_.emplace_back().nodes);
      joined.push_back(entry->second);
      first += kJoinWidth;
    } while (first + kJoinWidth <= nodes.size());
    for (; first < nodes.size(); ++first) joined.push_back(nodes[first]);
    return joined;
  }

  uint32_t first_node_;
  std::vector<Join> joins_;
  std::map<std::vector<uint32_t>, uint32_t> ids_;
};

// A junction is the boundary between two phones, within a word or between two.
class SenoneGraphBuilder {
 public:
  explicit SenoneGraphBuilder(Topology* topology)
      : topology_(*topology),
        num_phones_(topology->phone_names.size()),
        size_((topology->num_senones + kFixedSenones - 1) / kFixedSenones *
              kFixedSenones),
        entries_(2 * num_phones_ * num_phones_),
        exits_(topology->hmms.states.size()) {}

  SenoneGraph Build() {
    AddPhones();
    AddFillers();
    JoinBuilder joins(size_);
    const std::vector<uint32_t> junction_nodes = joins.NodesOf(entries_);
    // Finite, as are all that the search prunes by.
    std::vector<float> loop_costs(size_, 1e6F);
    std::vector<float> exit_costs = loop_costs;
    std::vector<NodeSet> successors(size_);
    const HmmSet& hmms = topology_.hmms;
    for (HmmId hmm = 0; hmm < exits_.size(); ++hmm) {
      if (exits_[hmm].empty()) continue;
      const Span<HmmStateId> states = hmms.states[hmm];
      for (const HmmStateId state : states) {
        const auto [senone, loop] = hmms.emissions[state];
        loop_costs[senone] = std::min(loop_costs[senone], loop.value());
        for (const HmmTransition& transition : hmms.transitions[state]) {
          exit_costs[senone] = std::min(exit_costs[senone], transition.cost);
          if (transition.to < states.size()) {
            successors[senone].insert(SenoneAt(hmm, transition.to));
            continue;
          }
          for (const size_t junction : exits_[hmm])
            successors[senone].insert(junction_nodes[junction]);
        }
      }
    }
    SenoneGraph graph;
    graph.loop_costs = std::move(loop_costs);
    graph.exit_costs = std::move(exit_costs);
    graph.next_nodes = joins.NodesOf(successors);
    graph.joins = joins.Take();
    NumberWordEnds(junction_nodes, &graph);
    return graph;
  }

 private:
  size_t Junction(size_t left, size_t right, bool is_word_end) const {
    return ((is_word_end ? 0 : num_phones_) + left) * num_phones_ + right;
  }
  uint32_t SenoneAt(HmmId hmm, size_t position) const {
    return topology_.hmms.emissions[topology_.hmms.states[hmm][position]]
        .senone;
  }

  void AddPhones() {
    for (size_t centre = 0; centre < num_phones_; ++centre) {
      for (size_t side = 0; side < num_phones_; ++side) {
        for (uint32_t position = 0; position < kNumWordPositions; ++position)
          AddBeside(centre, side, static_cast<WordPosition>(position));
      }
    }
  }

  // The HMMs that `centre` has behind `side`, and those before it.
  void AddBeside(PhoneId centre, PhoneId side, WordPosition position) {
    const bool is_single = position == WordPosition::kSingle;
    const size_t before =
        Junction(side, centre, is_single || position == WordPosition::kBegin);
    const size_t behind =
        Junction(centre, side, is_single || position == WordPosition::kEnd);
    HmmId entered = ~HmmId{0};
    HmmId left = entered;
    for (size_t i = 0; i < num_phones_; ++i) {
      const auto other = static_cast<PhoneId>(i);
      if (const HmmId hmm =
              topology_.tying.Hmm({side, centre, other, position});
          std::exchange(entered, hmm) != hmm)
        entries_[before].insert(SenoneAt(hmm, 0));
      if (const HmmId hmm =
              topology_.tying.Hmm({other, centre, side, position});
          std::exchange(left, hmm) != hmm)
        exits_[hmm].insert(behind);
    }
  }

  // To its neighbours a noise is silence.
  void AddFillers() {
    for (const PhoneId filler : topology_.Fillers()) {
      const HmmId hmm = topology_.FillerHmm(filler);
      for (size_t other = 0; other < num_phones_; ++other) {
        entries_[Junction(other, topology_.silence, true)].insert(
            SenoneAt(hmm, 0));
        exits_[hmm].insert(Junction(topology_.silence, other, true));
      }
    }
  }

  // Those past the limit stay plain word ends, which any senone may follow.
  void NumberWordEnds(const std::vector<uint32_t>& junction_nodes,
                      SenoneGraph* graph) {
    std::map<uint32_t, SenoneId> known;
    std::vector<uint32_t> nodes;
    std::vector<SenoneId> ids;
    for (size_t pair = 0; pair < num_phones_ * num_phones_; ++pair) {
      const auto [entry, is_new] =
          known.try_emplace(junction_nodes[pair], kWordEndSenone);
      if (is_new && nodes.size() < kMaxWordEnds) {
        nodes.push_back(entry->first);
        entry->second = static_cast<SenoneId>(kWordEndSenone - nodes.size());
      }
      ids.push_back(entry->second);
    }
    graph->word_end_nodes = std::move(nodes);
    topology_.word_end_ids = std::move(ids);
  }

  Topology& topology_;
  size_t num_phones_;
  size_t size_;
  std::vector<NodeSet> entries_;         // By junction: the senones behind it.
  std::vector<std::set<size_t>> exits_;  // By HMM: the junctions behind it.
};

}  // namespace

SenoneGraph BuildSenoneGraph(Topology* topology) {
  return SenoneGraphBuilder(topology).Build();
}

}  // namespace lexivox
