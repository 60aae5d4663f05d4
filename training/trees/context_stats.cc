#include "training/trees/context_stats.h"

#include <cmath>
#include <unordered_map>
#include <utility>

#include "acoustic/gmm/scoring/fixed_point.h"
#include "training/mixtures/mixture_stats.h"
#include "training/speech/binned_pass.h"

namespace lexivox {

ContextStats GatherContextStats(const AlignedSet& speech, int32_t step) {
  ContextStats stats;
  std::unordered_map<uint32_t, int32_t> columns;
  for (const Take* take : speech.takes) {
    for (const StateRun& run : speech.set.Runs(*take)) {
      if (columns.try_emplace(run.state.key(), columns.size()).second)
        stats.states.push_back(run.state);
    }
  }
  stats.sums.setZero(1 + 2 * speech.space.projection.rows(),
                     static_cast<Eigen::Index>(columns.size()));
  RunBinnedPass(
      speech.takes, columns.size(), "gathering contexts", speech.workers,
      [&](size_t i) {
        const FrameSample sample = FrameSample::Drawn(i, step);
        return BinByLabels(
            speech.set.Features(*speech.takes[i], speech.space, sample),
            speech.set.Labels(
                *speech.takes[i], sample,
                [&](ContextState state) { return columns.at(state.key()); }));
      },
      [&](size_t column, const Eigen::MatrixXf& frames,
          const Eigen::VectorXf& /*weights*/) {
        stats.sums.col(static_cast<Eigen::Index>(column)) +=
            TermsOf(frames).rowwise().sum().cast<double>();
      });
  return stats;
}

double BestLogLikelihood(const Eigen::Ref<const Eigen::VectorXd>& sums) {
  const double count = sums[0];
  if (count <= 0) return 0;
  const Eigen::Index size = sums.size() / 2;
  double total = 0;
  // One logarithm serves a run of features.
  double product = 1;
  for (Eigen::Index i = 0; i < size; ++i) {
    const double mean = sums[1 + i] / count;
    const double variance = sums[1 + size + i] / count - mean * mean;
    const double floored = std::max<double>(variance, kLeastVariance);
    total += variance / floored;
    product *= floored;
    if (i % 16 == 15 || i + 1 == size)
      total += std::log(std::exchange(product, 1));
  }
  return -0.5 * count * total;
}

}  // namespace lexivox
