#ifndef LEXIVOX_TRAINING_MIXTURES_DISCRIMINATIVE_H_
#define LEXIVOX_TRAINING_MIXTURES_DISCRIMINATIVE_H_

#include <vector>

#include "training/mixtures/forward_backward.h"
#include "training/mixtures/mixture_stats.h"
#include "training/mixtures/mixture_training.h"
#include "training/speech/binned_pass.h"

namespace lexivox {

// The extended Baum-Welch step, which moves each density towards the frames in
// `right` and away from those in `wrong`.
void ReestimateDiscriminatively(const MixtureStats& right,
                                const MixtureStats& wrong, Mixture* mixture);

// Boosted maximum mutual information (Povey and others). The rivals of a
// transcript are the paths of a bigram model of senones, so no lattices are
// needed and each round meets the errors that the model makes by then.
class MmiTrainer {
 public:
  // The bigrams are those of the speech's alignments.
  MmiTrainer(const AlignedSet& speech, const NativeModel& model);

  // Changes the mixtures, but not the twin's, which would then do worse on
  // short commands. Returns the share of the posteriors that were right before.
  double RunRound(const AlignedSet& speech, NativeModel* model) const;

 private:
  // Each senone's posteriors on the transcript's paths, less those on all
  // paths.
  std::vector<FrameShare> Differences(const StateRuns& runs,
                                      const MatrixRef& features,
                                      const NativeModel& model,
                                      const PackedMixtures& packed) const;

  WeightedHmm rivals_;     // A node for each senone.
  Eigen::ArrayXi phones_;  // By senone, with silence for noise.
};

}  // namespace lexivox

#endif  // LEXIVOX_TRAINING_MIXTURES_DISCRIMINATIVE_H_
