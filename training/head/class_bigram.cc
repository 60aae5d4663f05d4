#include "training/head/class_bigram.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "training/networks/objective.h"

namespace lexivox {
namespace {

using Links = std::vector<ClassBigram::Link>;

RaggedArray<ClassBigram::Link> Joined(const std::vector<Links>& rows) {
  RaggedArray<ClassBigram::Link>::Builder builder;
  for (const Links& row : rows) builder.AddRow(row);
  return builder.Build();
}

}  // namespace

void ClassCounter::Add(Span<int32_t> classes) {
  int32_t last = kNoClass;
  for (const int32_t each : classes) {
    if (each != kNoClass) ++num_frames_[each];
    if (each != kNoClass && last != kNoClass && each != last)
      ++num_changes_[{last, each}];
    last = each;
  }
}

ClassBigram ClassCounter::Estimate() const {
  // A class that was hardly heard must not win by its small prior.
  constexpr double kAddedFrames = 20;
  // A rarer link costs as much time as any, and hardly counts.
  constexpr float kLeastChance = 0.003F;
  ClassBigram bigram;
  const double total =
      std::accumulate(num_frames_.begin(), num_frames_.end(), 1.0);
  for (const double count : num_frames_)
    bigram.log_priors.push_back(
        static_cast<float>(std::log((count + kAddedFrames) / total)));
  std::vector<float> num_ends(bigram.size());
  std::vector<float> num_starts(bigram.size());
  for (const auto& [pair, count] : num_changes_) {
    num_ends[pair.first] += count;
    num_starts[pair.second] += count;
  }
  std::vector<Links> before(bigram.size());
  std::vector<Links> after(bigram.size());
  for (const auto& [pair, count] : num_changes_) {
    const auto [from, to] = pair;
    if (count < kLeastChance * std::min(num_ends[from], num_starts[to]))
      continue;
    before[to].push_back({from, count / num_ends[from]});
    after[from].push_back({to, count / num_ends[from]});
  }
  bigram.before = Joined(before);
  bigram.after = Joined(after);
  return bigram;
}

}  // namespace lexivox
