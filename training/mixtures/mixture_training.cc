#include "training/mixtures/mixture_training.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "training/mixtures/mixture_stats.h"
#include "training/speech/binned_pass.h"

namespace lexivox {
namespace {

constexpr double kVariancePriorFrames = 30;

}  // namespace

std::vector<double> EstimateTransitions(const AlignedSet& speech,
                                        NativeModel* model) {
  std::vector<double> frames(model->mixtures.size());
  std::vector<double> visits(frames.size());
  for (const Take* take : speech.takes) {
    for (const StateRun& run : speech.set.Runs(*take)) {
      const SenoneId senone =
          model->tree.Senone(run.state.triphone, run.state.state);
      frames[senone] += run.end - run.begin;
      ++visits[senone];
    }
  }
  model->loop_probabilities.clear();
  // Two visits of two frames each stand in where there are few.
  for (size_t i = 0; i < frames.size(); ++i)
    model->loop_probabilities.push_back(static_cast<float>(
        std::clamp(1 - (visits[i] + 2) / (frames[i] + 4), 0.05, 0.99)));
  return frames;
}

void GrowMixtures(double num_densities,
                  const std::vector<double>& senone_frames,
                  NativeModel* model) {
  constexpr double kPower = 0.25;
  constexpr double kLeastFramesForEach = 40;
  // Silence and noise are far more varied than any phone's state.
  constexpr double kSilenceFactor = 1.5;
  constexpr double kNoiseFactor = 3;
  std::vector<double> shares;
  for (const double frames : senone_frames)
    shares.push_back(std::pow(frames, kPower));
  for (const PhoneId noise : model->noises)
    shares[model->tree.Senone({0, noise, 0, {}}, 0)] *= kNoiseFactor;
  for (uint32_t state = 0; state < kStatesInPhone; ++state)
    shares[model->tree.Senone({0, model->silence, 0, {}}, state)] *=
        kSilenceFactor;
  const double total = std::accumulate(shares.begin(), shares.end(), 0.0);
  for (size_t senone = 0; senone < shares.size(); ++senone) {
    const double wanted = std::min(
        {num_densities * shares[senone] / std::max(total, 1.0),
         senone_frames[senone] / kLeastFramesForEach, double{kMaxDensities}});
    // The kernels score densities in pairs.
    Split(2 * std::lround(wanted / 2), senone, &model->mixtures[senone]);
  }
}

size_t CountDensities(const std::vector<Mixture>& mixtures) {
  size_t count = 0;
  for (const Mixture& mixture : mixtures) count += mixture.size();
  return count;
}

double RunEmRound(const AlignedSet& speech, const ContextTree& tree,
                  int32_t step, size_t draw, std::vector<Mixture>* mixtures) {
  std::vector<MixtureStats> stats(mixtures->begin(), mixtures->end());
  RunBinnedPass(
      speech.takes, stats.size(), "estimating", speech.workers,
      [&](size_t i) {
        const FrameSample sample = FrameSample::Drawn(draw + i, step);
        return BinByLabels(
            speech.set.Features(*speech.takes[i], speech.space, sample),
            speech.Senones(*speech.takes[i], sample, tree));
      },
      [&](size_t senone, const Eigen::MatrixXf& frames,
          const Eigen::VectorXf& /*weights*/) {
        stats[senone].Add((*mixtures)[senone], frames);
      });
  double log_likelihood = 0;
  double num_frames = 0;
  for (size_t senone = 0; senone < stats.size(); ++senone) {
    Reestimate(stats[senone], kVariancePriorFrames, &(*mixtures)[senone]);
    log_likelihood += stats[senone].log_likelihood;
    num_frames += stats[senone].num_frames();
  }
  return log_likelihood / std::max(num_frames, 1.0);
}

std::vector<Mixture> UnadaptedTwin(const AlignedSet& speech,
                                   const NativeModel& model, int32_t step) {
  const Eigen::Index size = model.projection.rows();
  std::vector<MixtureStats> stats(model.mixtures.begin(), model.mixtures.end());
  RunBinnedPass(
      speech.takes, stats.size(), "estimating", speech.workers,
      [&](size_t i) {
        const FrameSample sample = FrameSample::Drawn(i, step);
        return BinByLabels(
            speech.set.BothFeatures(*speech.takes[i], speech.space, sample),
            speech.Senones(*speech.takes[i], sample, model.tree));
      },
      [&](size_t senone, const Eigen::MatrixXf& frames,
          const Eigen::VectorXf& /*weights*/) {
        stats[senone].Add(
            TermsOf(frames.bottomRows(size)),
            Posteriors(model.mixtures[senone], TermsOf(frames.topRows(size)),
                       &stats[senone].log_likelihood));
      });
  std::vector<Mixture> twin = model.mixtures;
  for (size_t senone = 0; senone < twin.size(); ++senone)
    Reestimate(stats[senone], kVariancePriorFrames, &twin[senone]);
  return twin;
}

}  // namespace lexivox
