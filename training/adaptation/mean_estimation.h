#ifndef LEXIVOX_TRAINING_ADAPTATION_MEAN_ESTIMATION_H_
#define LEXIVOX_TRAINING_ADAPTATION_MEAN_ESTIMATION_H_

#include <vector>

#include "acoustic/gmm/gmm_model.h"
#include "training/adaptation/mean_stats.h"

namespace lexivox {

// What each codebook sounds like.
struct SoundClasses {
  explicit SoundClasses(const GmmModel& model);

  std::vector<uint32_t>
      states;  // By codebook: a number for the state of its phone.
  std::vector<bool> is_speech;  // By codebook.
};

// Moves the means towards the frames, from coarse to fine, each step with a
// prior on no change: one affine map for all speech (MLLR), and then a shift
// for each state of a phone, each codebook and each density (MAP). Little
// speech thus moves all of them a little.
std::vector<float> EstimateMeans(const GaussianMixtures& base,
                                 const MeanStats& stats,
                                 const SoundClasses& classes);

}  // namespace lexivox

#endif  // LEXIVOX_TRAINING_ADAPTATION_MEAN_ESTIMATION_H_
