#include "decoder/search/spelling.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <set>
#include <utility>

#include "base/affixes.h"
#include "base/unicode.h"

namespace lexivox {
namespace {

// The beginnings of spellings, as a tree, and the costs of those in one frame.
class SpellingPrefixes {
 public:
  struct Prefix {
    float cost;
    size_t node;
    bool ends_in_blank;
  };

  PhoneId LastOf(size_t node) const { return nodes_[node].second; }

  size_t Extended(size_t node, PhoneId label) {
    const auto [entry, is_new] =
        children_.try_emplace({node, label}, nodes_.size());
    if (is_new) nodes_.push_back(entry->first);
    return entry->second;
  }

  std::vector<PhoneId> LabelsOf(size_t node) const {
    std::vector<PhoneId> labels;
    for (; node != 0; node = nodes_[node].first) labels.push_back(LastOf(node));
    std::reverse(labels.begin(), labels.end());
    return labels;
  }

  void Offer(size_t node, bool ends_in_blank, float cost) {
    float& known =
        costs_.try_emplace({node, ends_in_blank}, cost).first->second;
    known = std::min(known, cost);
  }

  // Of those that were offered since the last call.
  std::vector<Prefix> TakeBest(size_t count, float beam) {
    std::vector<Prefix> best;
    for (const auto& [key, cost] : std::exchange(costs_, {}))
      best.push_back({cost, key.first, key.second});
    std::stable_sort(
        best.begin(), best.end(),
        [](const Prefix& a, const Prefix& b) { return a.cost < b.cost; });
    while (best.size() > count || best.back().cost > best[0].cost + beam)
      best.pop_back();
    return best;
  }

 private:
  using Node = std::pair<size_t, PhoneId>;  // Its parent and its label.

  std::vector<Node> nodes_ = {{0, kAnyLabels}};
  std::map<Node, size_t> children_;
  std::map<std::pair<size_t, bool>, float> costs_;
};

// The best few labels of a frame that may come next.
std::vector<PhoneId> NextLabels(const LabelSet& set, const float* costs,
                                bool is_first, size_t count, float beam) {
  const auto may_come = [&](size_t label) {
    return is_first ? set[label].is_in_words() : set[label].continues;
  };
  float least = is_first ? HUGE_VALF : costs[set.blank()];
  for (size_t i = 0; i < set.size(); ++i) {
    if (may_come(i)) least = std::min(least, costs[i]);
  }
  std::vector<PhoneId> labels;
  for (size_t i = 0; i < set.size(); ++i) {
    if (costs[i] <= least + beam && may_come(i)) labels.push_back(i);
  }
  std::stable_sort(labels.begin(), labels.end(),
                   [&](PhoneId a, PhoneId b) { return costs[a] < costs[b]; });
  labels.resize(std::min(labels.size(), count));
  return labels;
}

}  // namespace

std::string Spelling::Text(const LabelSet& set) const {
  std::string text;
  for (const PhoneId label : labels) text += set[label].text;
  // The small form of a Greek Σ depends on its place.
  if (set.was_in_capitals() && EndsWith(text, "σ"))
    text = LowerCase(UpperCase(text));
  return AsProse(text);
}

std::vector<Spelling> BestSpellings(const Hearing& hearing, FrameIndex first,
                                    FrameIndex end, size_t count, float beam) {
  const LabelSet& set = *hearing.topology.labels;
  std::vector<SenoneId> all(set.size());
  std::iota(all.begin(), all.end(), 0);
  const Eigen::MatrixXf costs = hearing.CostsOf(all, first, end);
  SpellingPrefixes prefixes;
  prefixes.Offer(0, true, 0);
  for (Eigen::Index frame = 0; frame < costs.cols(); ++frame) {
    const float* const row = costs.col(frame).data();
    const std::vector<PhoneId> next =
        NextLabels(set, row, frame == 0, count, beam);
    for (const auto& [cost, node, ends_in_blank] :
         prefixes.TakeBest(2 * count, beam)) {
      const PhoneId last = ends_in_blank ? kAnyLabels : prefixes.LastOf(node);
      if (frame > 0) prefixes.Offer(node, true, cost + row[set.blank()]);
      if (!ends_in_blank) prefixes.Offer(node, false, cost + row[last]);
      for (const PhoneId label : next) {
        if (label != last)
          prefixes.Offer(prefixes.Extended(node, label), false,
                         cost + row[label]);
      }
    }
  }
  std::vector<Spelling> spellings;
  std::set<size_t> taken;
  for (const auto& prefix : prefixes.TakeBest(2 * count, beam)) {
    if (spellings.size() < count && taken.insert(prefix.node).second)
      spellings.push_back({prefixes.LabelsOf(prefix.node), prefix.cost});
  }
  return spellings;
}

int32_t ReportedEnd(const Topology& topology, Span<Segment> words, size_t index,
                    FrameIndex limit) {
  constexpr double kHeldSeconds = 0.08;
  if (!topology.is_ctc()) return words[index].end_frame;
  if (index + 1 < words.size()) limit = words[index + 1].start_frame;
  return static_cast<int32_t>(std::clamp<FrameIndex>(
      limit, words[index].end_frame,
      words[index].end_frame + topology.clock.FramesIn(kHeldSeconds)));
}

}  // namespace lexivox
