#include "acoustic/neural/linear.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstring>
#include <numeric>

namespace lexivox {
namespace {

constexpr size_t kBytesInWord = 4;
using WeightRun = std::array<float, 2 * kWordsInRun>;

// Where a weight of a run lies in its row. Two runs share their words.
size_t PlaceInRow(size_t run, size_t index) {
  return (run / 2 * kWordsInRun + index / 2) * kBytesInWord + run % 2 * 2 +
         index % 2;
}

// Of the positive weights for the sign 1, and of the negative ones for -1.
float WeightOf(const WeightRun& run, float sign) {
  float total = 0;
  for (const float weight : run) total += std::max(sign * weight, 0.0F);
  return total;
}

// A run that weighs too much gives way where that adds the least error.
WeightRun Rounded(const WeightRun& exact) {
  WeightRun run;
  for (size_t i = 0; i < run.size(); ++i)
    run[i] = std::rint(std::clamp<float>(exact[i], -INT8_MAX, INT8_MAX));
  for (const float sign : {1.0F, -1.0F}) {
    for (int excess = static_cast<int>(WeightOf(run, sign)) - kMostWeightOfRun;
         excess > 0; --excess) {
      std::pair<float, size_t> best(-HUGE_VALF, 0);
      for (size_t i = 0; i < run.size(); ++i) {
        if (sign * run[i] > 0)
          best = std::max(best, {sign * (run[i] - exact[i]), i});
      }
      run[best.second] -= sign;
    }
  }
  return run;
}

// Returns the scale. It is finer than the heaviest run allows if that lessens
// the error.
float RoundWeights(Span<float> row, std::vector<int8_t>* bytes) {
  std::vector<WeightRun> runs(row.size() / WeightRun().size());
  float heaviest = 1e-20F;
  for (size_t run = 0; run < runs.size(); ++run) {
    for (size_t i = 0; i < runs[run].size(); ++i)
      runs[run][i] = row[PlaceInRow(run, i)];
    heaviest =
        std::max({heaviest, WeightOf(runs[run], 1), WeightOf(runs[run], -1)});
  }
  float best_scale = 0;
  float least_error = HUGE_VALF;
  std::vector<int8_t> tried(row.size());
  for (const float share : {1.0F, 0.95F, 0.9F, 0.85F}) {
    const float scale = share * heaviest / INT8_MAX;
    float error = 0;
    for (size_t run = 0; run < runs.size(); ++run) {
      WeightRun exact = runs[run];
      for (float& weight : exact) weight /= scale;
      const WeightRun rounded = Rounded(exact);
      for (size_t i = 0; i < exact.size(); ++i) {
        const float miss = share * (rounded[i] - exact[i]);
        error += miss * miss;
        tried[PlaceInRow(run, i)] = static_cast<int8_t>(rounded[i]);
      }
    }
    if (error >= least_error) break;
    least_error = error;
    best_scale = scale;
    *bytes = tried;
  }
  return best_scale;
}

}  // namespace

Linear::Linear(Grid<const float> weights, Span<float> biases)
    : biases_(std::vector<float>(biases.begin(), biases.end())) {
  const size_t num_words = weights.num_columns / kBytesInWord;
  std::vector<int32_t> words(weights.num_rows * num_words);
  std::vector<float> scales;
  std::vector<float> sums;
  std::vector<int8_t> bytes(weights.num_columns);
  for (size_t output = 0; output < weights.num_rows; ++output) {
    const Span<float> row(weights.row(output), weights.num_columns);
    scales.push_back(RoundWeights(row, &bytes));
    sums.push_back(scales.back() * static_cast<float>(std::accumulate(
                                       bytes.begin(), bytes.end(), 0)));
    for (size_t word = 0; word < num_words; ++word)
      std::memcpy(&words[PlaceInPanels(output, word, num_words)],
                  &bytes[word * kBytesInWord], kBytesInWord);
  }
  words_ = std::move(words);
  scales_ = std::move(scales);
  sums_ = std::move(sums);
}

}  // namespace lexivox
