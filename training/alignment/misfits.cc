#include "training/alignment/misfits.h"

#include <algorithm>
#include <cmath>

#include "acoustic/gmm/scoring/fixed_point.h"
#include "acoustic/gmm/scoring/scorer.h"

namespace lexivox {
namespace {

struct ClipLoss {
  double for_each_frame = 0;
  double num_frames = 0;
};

// Pauses that sound like pauses do not count.
ClipLoss LossOf(const Take& take, const AlignedSet& speech,
                const NativeModel& model, const PackedMixtures& packed,
                const std::vector<SenoneId>& silences) {
  constexpr Eigen::Index kFramesScoredAtOnce = 32;
  constexpr float kLeastCostOfSound = 2;
  const Eigen::MatrixXf features = speech.set.Features(take, speech.space);
  const std::vector<int32_t> senones = speech.Senones(take, {}, model.tree);
  Scorer scorer(packed);
  ClipLoss loss;
  double total = 0;
  for (Eigen::Index frame = 0; frame < features.cols(); ++frame) {
    if (scorer.size() == 0)
      scorer.Push(features.middleCols(
          frame, std::min(kFramesScoredAtOnce, features.cols() - frame)));
    const ScoreRow scores = scorer.Pop();
    if (senones[frame] < 0) continue;
    const float cost = scores.CostOf(static_cast<SenoneId>(senones[frame]));
    if (cost < kLeastCostOfSound &&
        std::count(silences.begin(), silences.end(), senones[frame]) > 0)
      continue;
    total += cost;
    ++loss.num_frames;
  }
  loss.for_each_frame = total / std::max(loss.num_frames, 1.0);
  return loss;
}

}  // namespace

std::vector<size_t> FindMisfits(const AlignedSet& speech,
                                const NativeModel& model) {
  // In nats a frame above the median. A short clip's mean is less sure.
  constexpr double kMostExcess = 0.9;
  constexpr double kMostExcessOfOneFrame = 20;
  const PackedMixtures packed = PackFixedPoint(model.mixtures, 1);
  std::vector<SenoneId> silences;
  for (uint32_t state = 0; state < kStatesInPhone; ++state)
    silences.push_back(model.tree.Senone({0, model.silence, 0, {}}, state));
  std::vector<ClipLoss> losses(speech.takes.size());
  speech.workers.ForEach("checking texts", losses.size(), [&](size_t i) {
    losses[i] = LossOf(*speech.takes[i], speech, model, packed, silences);
  });
  std::vector<double> sorted;
  for (const ClipLoss& loss : losses) sorted.push_back(loss.for_each_frame);
  std::sort(sorted.begin(), sorted.end());
  const double median = sorted[sorted.size() / 2];
  std::vector<size_t> misfits;
  for (size_t i = 0; i < losses.size(); ++i) {
    if (losses[i].for_each_frame >
        median + kMostExcess +
            kMostExcessOfOneFrame / std::sqrt(losses[i].num_frames + 1))
      misfits.push_back(speech.takes[i]->clip);
  }
  return misfits;
}

}  // namespace lexivox
