#include "decoder/search/spelling.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

#include "base/unicode.h"

namespace lexivox {
namespace {

// The cost of each beginning, by its labels and whether a blank follows them.
using SpellingPrefixes = std::map<std::pair<std::vector<PhoneId>, bool>, float>;

void OfferPrefix(std::vector<PhoneId> labels, bool ends_in_blank, float cost,
                 SpellingPrefixes* prefixes) {
  float& known = prefixes->try_emplace({std::move(labels), ends_in_blank}, cost)
                     .first->second;
  known = std::min(known, cost);
}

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

std::vector<SpellingPrefixes::value_type const*> BestPrefixes(
    const SpellingPrefixes& prefixes, size_t count, float beam) {
  std::vector<SpellingPrefixes::value_type const*> best;
  for (const auto& prefix : prefixes) best.push_back(&prefix);
  std::stable_sort(best.begin(), best.end(), [](const auto* a, const auto* b) {
    return a->second < b->second;
  });
  while (best.size() > count || best.back()->second > best[0]->second + beam)
    best.pop_back();
  return best;
}

}  // namespace

std::string Spelling::Text(const LabelSet& set) const {
  std::string text;
  for (const PhoneId label : labels) text += set[label].text;
  return AsProse(text);
}

std::vector<Spelling> BestSpellings(const Hearing& hearing, FrameIndex first,
                                    FrameIndex end, size_t count, float beam) {
  const LabelSet& set = *hearing.topology.labels;
  std::vector<SenoneId> all(set.size());
  std::iota(all.begin(), all.end(), 0);
  const Eigen::MatrixXf costs = hearing.CostsOf(all, first, end);
  SpellingPrefixes prefixes = {{{{}, true}, 0}};
  for (Eigen::Index frame = 0; frame < costs.cols(); ++frame) {
    const float* const row = costs.col(frame).data();
    const std::vector<PhoneId> next =
        NextLabels(set, row, frame == 0, count, beam);
    SpellingPrefixes longer;
    for (const auto* prefix : BestPrefixes(prefixes, 2 * count, beam)) {
      const auto& [labels, ends_in_blank] = prefix->first;
      const float cost = prefix->second;
      if (frame > 0)
        OfferPrefix(labels, true, cost + row[set.blank()], &longer);
      if (!ends_in_blank)
        OfferPrefix(labels, false, cost + row[labels.back()], &longer);
      for (const PhoneId label : next) {
        if (!ends_in_blank && label == labels.back()) continue;
        std::vector<PhoneId> extended = labels;
        extended.push_back(label);
        OfferPrefix(std::move(extended), false, cost + row[label], &longer);
      }
    }
    prefixes.swap(longer);
  }
  std::vector<Spelling> spellings;
  for (const auto* prefix : BestPrefixes(prefixes, 2 * count, beam)) {
    const std::vector<PhoneId>& labels = prefix->first.first;
    if (spellings.size() < count &&
        std::none_of(
            spellings.begin(), spellings.end(),
            [&](const Spelling& known) { return known.labels == labels; }))
      spellings.push_back({labels, prefix->second});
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
