#include "training/trees/tree_building.h"

#include <algorithm>
#include <numeric>
#include <queue>
#include <tuple>

#include "training/mixtures/mixture_stats.h"

namespace lexivox {
namespace {

// Each cluster that arises as the phones are merged bottom up by one state.
void AddPhoneClusters(const ContextStats& stats, size_t num_phones,
                      uint32_t state, std::vector<ContextSet>* sets) {
  struct Cluster {
    ContextSet phones;
    Eigen::VectorXd sums;
  };
  std::vector<Cluster> clusters(num_phones,
                                {{}, Eigen::VectorXd::Zero(stats.sums.rows())});
  for (size_t i = 0; i < stats.states.size(); ++i) {
    if (stats.states[i].state == state)
      clusters[stats.states[i].triphone.centre].sums +=
          stats.sums.col(static_cast<Eigen::Index>(i));
  }
  const auto add = [&](const ContextSet& set) {
    if (std::find(sets->begin(), sets->end(), set) == sets->end())
      sets->push_back(set);
  };
  for (size_t phone = 0; phone < num_phones; ++phone) {
    add(clusters[phone].phones.set(phone));
    // Each phone weighs alike, or the rare ones would merge whatever their
    // sound.
    clusters[phone].sums /= std::max(clusters[phone].sums[0], 1.0);
  }
  while (clusters.size() > 2) {
    std::vector<double> own;
    for (const Cluster& cluster : clusters)
      own.push_back(BestLogLikelihood(cluster.sums));
    std::tuple<double, size_t, size_t> closest(HUGE_VAL, 0, 1);
    for (size_t a = 0; a < clusters.size(); ++a) {
      for (size_t b = a + 1; b < clusters.size(); ++b)
        closest = std::min(closest, {own[a] + own[b] -
                                         BestLogLikelihood(clusters[a].sums +
                                                           clusters[b].sums),
                                     a, b});
    }
    const auto [loss, kept, merged] = closest;
    clusters[kept].sums += clusters[merged].sums;
    add(clusters[kept].phones |= clusters[merged].phones);
    clusters.erase(clusters.begin() + static_cast<ptrdiff_t>(merged));
  }
}

class TreeBuilder {
 public:
  TreeBuilder(const ContextStats& stats, const TreeOptions& options,
              NativeModel* model)
      : stats_(stats), options_(options), model_(*model) {}

  void Build() {
    const size_t num_roots = model_.phones.size() * kStatesInPhone;
    nodes_.resize(num_roots);
    members_.resize(num_roots);
    for (size_t i = 0; i < stats_.states.size(); ++i)
      members_[SharedRoot(stats_.states[i].triphone.centre * kStatesInPhone +
                          stats_.states[i].state)]
          .push_back(static_cast<Eigen::Index>(i));
    if (options_.num_senones > num_roots) {
      MakeQuestions();
      for (uint32_t root = 0; root < num_roots; ++root) Consider(root);
    }
    for (size_t count = num_roots;
         count < options_.num_senones && !splits_.empty(); ++count) {
      const Choice choice = splits_.top();
      splits_.pop();
      Apply(choice);
    }
    NumberLeaves();
  }

 private:
  struct Choice {
    double gain;
    uint32_t node;
    ContextPart part;
    ContextSet yes;

    bool operator<(const Choice& other) const { return gain < other.gain; }
  };

  bool IsNoise(size_t node) const {
    return model_.IsNoise(node / kStatesInPhone);
  }

  // The node that has a node's frames: itself, but for a noise's later states.
  size_t SharedRoot(size_t node) const {
    return IsNoise(node) ? node - node % kStatesInPhone : node;
  }

  void MakeQuestions() {
    for (uint32_t state = 0; state < kStatesInPhone; ++state)
      AddPhoneClusters(stats_, model_.phones.size(), state, &phone_sets_);
    // Every way to part the positions in two.
    for (uint32_t bits = 1; bits < 1U << (kNumWordPositions - 1); ++bits)
      position_sets_.emplace_back(bits);
  }

  size_t ValueOf(Eigen::Index member, ContextPart part) const {
    return PartOf(stats_.states[member].triphone, part);
  }

  void Consider(uint32_t node) {
    Choice best{0, node, ContextPart::kNone, {}};
    for (const ContextPart part :
         {ContextPart::kLeft, ContextPart::kRight, ContextPart::kPosition}) {
      const bool is_position = part == ContextPart::kPosition;
      Eigen::MatrixXd by_value = Eigen::MatrixXd::Zero(
          stats_.sums.rows(),
          static_cast<Eigen::Index>(is_position ? kNumWordPositions
                                                : model_.phones.size()));
      for (const Eigen::Index member : members_[node])
        by_value.col(static_cast<Eigen::Index>(ValueOf(member, part))) +=
            stats_.sums.col(member);
      const Eigen::VectorXd whole = by_value.rowwise().sum();
      const double before = BestLogLikelihood(whole);
      Eigen::VectorXd yes;
      for (const ContextSet& set : is_position ? position_sets_ : phone_sets_) {
        yes.setZero(whole.size());
        for (Eigen::Index value = 0; value < by_value.cols(); ++value) {
          if (set[value] && by_value(0, value) > 0) yes += by_value.col(value);
        }
        if (std::min(yes[0], whole[0] - yes[0]) < options_.least_frames)
          continue;
        const double gain =
            BestLogLikelihood(yes) + BestLogLikelihood(whole - yes) - before;
        if (gain > best.gain) best = {gain, node, part, set};
      }
    }
    if (best.part != ContextPart::kNone) splits_.push(best);
  }

  void Apply(const Choice& choice) {
    const auto first = static_cast<uint32_t>(nodes_.size());
    nodes_[choice.node] = {choice.part, choice.yes, first};
    nodes_.resize(first + 2);
    members_.resize(first + 2);
    for (const Eigen::Index member : std::exchange(members_[choice.node], {}))
      members_[first + (choice.yes[ValueOf(member, choice.part)] ? 0 : 1)]
          .push_back(member);
    Consider(first);
    Consider(first + 1);
  }

  void NumberLeaves() {
    const Eigen::Index size = stats_.sums.rows() / 2;
    // A senone that has no frames is far too wide to win any.
    const Mixture unheard{Eigen::VectorXf::Ones(1),
                          Eigen::MatrixXf::Zero(size, 1),
                          Eigen::MatrixXf::Constant(size, 1, 4)};
    std::vector<std::pair<size_t, MixtureStats>> leaves;
    for (size_t node = 0; node < nodes_.size(); ++node) {
      if (nodes_[node].part != ContextPart::kNone || SharedRoot(node) != node)
        continue;
      MixtureStats& stats =
          leaves.emplace_back(node, MixtureStats(unheard)).second;
      for (const Eigen::Index member : members_[node])
        stats.sums += stats_.sums.col(member);
    }
    // Fillers get the most densities, and like sizes pack best side by side.
    const auto rank = [&](const auto& leaf) {
      return std::pair(IsNoise(leaf.first), leaf.second.num_frames());
    };
    std::stable_sort(
        leaves.begin(), leaves.end(),
        [&](const auto& a, const auto& b) { return rank(a) > rank(b); });
    model_.mixtures.assign(leaves.size(), unheard);
    for (size_t senone = 0; senone < leaves.size(); ++senone) {
      nodes_[leaves[senone].first].next = senone;
      Reestimate(leaves[senone].second, 0, &model_.mixtures[senone]);
    }
    for (size_t node = 0; node < nodes_.size(); ++node)
      nodes_[node] = nodes_[SharedRoot(node)];
    model_.tree.nodes = std::move(nodes_);
  }

  const ContextStats& stats_;
  TreeOptions options_;
  NativeModel& model_;
  std::vector<ContextSet> phone_sets_;
  std::vector<ContextSet> position_sets_;
  std::vector<ContextTree::Node> nodes_;
  std::vector<std::vector<Eigen::Index>>
      members_;                         // Columns of the statistics, by leaf.
  std::priority_queue<Choice> splits_;  // The best of each leaf.
};

}  // namespace

void BuildTree(const ContextStats& stats, const TreeOptions& options,
               NativeModel* model) {
  TreeBuilder(stats, options, model).Build();
}

}  // namespace lexivox
