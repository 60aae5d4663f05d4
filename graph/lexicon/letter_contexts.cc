#include "graph/lexicon/letter_contexts.h"

#include <Eigen/Core>
#include <algorithm>
#include <cmath>

namespace lexivox {
namespace {

uint64_t Mixed(uint64_t hash, uint64_t value) {
  hash = (hash ^ value) * 0x9E3779B97F4A7C15;
  return hash ^ hash >> 29;
}

}  // namespace

LetterContexts::LetterContexts(const std::vector<std::vector<Label>>& words,
                               const std::vector<char32_t>& letters) {
  constexpr int kNumEpochs = 3;
  constexpr float kFirstStep = 0.05F;
  constexpr float kLeastError = 0.003F;  // A smaller one is not worth a step.
  constexpr size_t kWeightsForEachLetter = 16;
  constexpr size_t kLeastWeights = size_t{1} << 18;
  constexpr size_t kMostWeights = size_t{1} << 23;
  std::vector<Rivals> rivals;
  for (const char32_t letter : letters) {
    const auto [first, end] =
        std::equal_range(letters.begin(), letters.end(), letter);
    rivals.push_back({static_cast<Label>(first - letters.begin()),
                      static_cast<uint32_t>(end - first)});
  }
  rivals_ = std::move(rivals);
  size_t num_letters = 0;
  // The order of the dictionary would teach its last letters best.
  std::vector<std::pair<uint64_t, size_t>> order;
  for (size_t i = 0; i < words.size(); ++i) {
    num_letters += words[i].size();
    order.emplace_back(Mixed(Mixed(1, i), 1), i);
  }
  std::sort(order.begin(), order.end());
  std::vector<float> weights(std::clamp(kWeightsForEachLetter * num_letters,
                                        kLeastWeights, kMostWeights) +
                             letters.size());
  const size_t num_steps = kNumEpochs * words.size();
  for (size_t step = 0; step < num_steps; ++step) {
    const std::vector<Label>& word = words[order[step % words.size()].second];
    const float size = kFirstStep * static_cast<float>(num_steps - step) /
                       static_cast<float>(num_steps);
    for (size_t i = 0; i < word.size(); ++i) {
      const Rivals own = rivals_[word[i]];
      const std::vector<uint32_t> features = Features(word, i, weights.size());
      std::vector<float> errors = Chances(features, own.count, weights.data());
      errors[word[i] - own.first] -= 1;
      for (size_t rival = 0; rival < own.count; ++rival) {
        if (std::abs(errors[rival]) < kLeastError) continue;
        for (const uint32_t feature : features)
          weights[feature + rival] -= size * errors[rival];
      }
    }
  }
  weights_ = std::move(weights);
}

std::vector<uint32_t> LetterContexts::Features(Span<Label> word, size_t index,
                                               size_t num_weights) const {
  constexpr size_t kReach = 4;
  constexpr size_t kMostBeside = 6;
  // Places beyond either end wrap round to large numbers.
  const auto label = [&](size_t at) { return at < word.size() ? word[at] : 0; };
  const auto letter = [&](size_t at) { return rivals_[label(at)].first; };
  std::vector<uint32_t> features;
  features.reserve(64);
  const auto add = [&](uint64_t hash) {
    features.push_back((Mixed(hash, features.size()) >> 32) *
                           (num_weights - rivals_.size()) >>
                       32);
  };
  const uint64_t own = Mixed(1, letter(index));
  uint64_t left = own;
  for (size_t before = 0; before <= kReach;
       left = Mixed(left, letter(index - ++before))) {
    uint64_t both = left;
    for (size_t after = 0; after <= kReach && before + after <= kMostBeside;
         both = Mixed(both, letter(index + ++after)))
      add(both);
    if (before <= 2) add(Mixed(left, label(index + 1)));
  }
  uint64_t later = own;
  uint64_t ending = own;
  uint64_t start = own;
  for (size_t i = 1; i <= kReach; ++i) {
    add(later = Mixed(later, label(index + i)));
    add(Mixed(own, label(index + i + 1)));
    add(ending = Mixed(ending, letter(word.size() - i)));
    add(Mixed(ending, letter(index + 1)));
    add(start = Mixed(start, letter(i - 1)));
  }
  add(Mixed(own, word.size() - index));
  add(Mixed(own, index));
  return features;
}

std::vector<float> LetterContexts::Chances(Span<uint32_t> features,
                                           uint32_t count,
                                           const float* weights) {
  std::vector<float> chances(count);
  Eigen::Map<Eigen::ArrayXf> scores(chances.data(), count);
  for (const uint32_t feature : features) __builtin_prefetch(weights + feature);
  for (const uint32_t feature : features)
    scores += Eigen::Map<const Eigen::ArrayXf>(weights + feature, count);
  scores = (scores - scores.maxCoeff()).max(-30).exp();
  scores /= scores.sum();
  return chances;
}

double LetterContexts::Cost(Span<Label> word) const {
  double cost = 0;
  for (size_t i = 0; i < word.size(); ++i) {
    const Rivals own = rivals_[word[i]];
    cost -= std::log(Chances(Features(word, i, weights_.size()), own.count,
                             weights_.data())[word[i] - own.first]);
  }
  return cost;
}

}  // namespace lexivox
