#ifndef LEXIVOX_TRAINING_MIXTURES_MIXTURE_TRAINING_H_
#define LEXIVOX_TRAINING_MIXTURES_MIXTURE_TRAINING_H_

#include <vector>

#include "acoustic/gmm/native/native_model.h"
#include "training/speech/training_set.h"
#include "training/workers.h"

namespace lexivox {

// Aligned speech in some feature space: what a round of training works on.
struct AlignedSet {
  const TrainingSet& set;
  std::vector<const Take*> takes;
  const FeatureSpace& space;
  const Workers& workers;

  // Of each frame of the sample; -1 for one that is not to be trained on.
  std::vector<int32_t> Senones(const Take& take, FrameSample sample,
                               const ContextTree& tree) const {
    return set.Labels(take, sample, [&](ContextState state) {
      return tree.Senone(state.triphone, state.state);
    });
  }
};

// Sets the loop probabilities, and returns each senone's number of frames.
std::vector<double> EstimateTransitions(const AlignedSet& speech,
                                        NativeModel* model);

// Splits until the model has about `num_densities`, shared out by a small power
// of the senones' numbers of frames.
void GrowMixtures(double num_densities,
                  const std::vector<double>& senone_frames, NativeModel* model);

size_t CountDensities(const std::vector<Mixture>& mixtures);

// One round of EM on every `step`-th frame, from a start that `draw` selects.
// Returns the log-likelihood of a frame before the round.
double RunEmRound(const AlignedSet& speech, const ContextTree& tree,
                  int32_t step, size_t draw, std::vector<Mixture>* mixtures);

// The same densities, with the same posteriors, for features with no transform.
std::vector<Mixture> UnadaptedTwin(const AlignedSet& speech,
                                   const NativeModel& model, int32_t step);

}  // namespace lexivox

#endif  // LEXIVOX_TRAINING_MIXTURES_MIXTURE_TRAINING_H_
