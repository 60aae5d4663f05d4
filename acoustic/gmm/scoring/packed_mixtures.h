#ifndef LEXIVOX_ACOUSTIC_GMM_SCORING_PACKED_MIXTURES_H_
#define LEXIVOX_ACOUSTIC_GMM_SCORING_PACKED_MIXTURES_H_

#include <cstdint>

#include "acoustic/gmm/gaussian_mixtures.h"
#include "acoustic/gmm/scoring/scoring_kernel.h"
#include "base/array.h"

namespace lexivox {

// Gaussian mixtures laid out for the vector kernels; see scoring_kernel.h.
struct PackedMixtures {
  Array<ScoringBlock> blocks;
  Array<float> gaussians;
  Array<uint32_t> weights;
  // In place of those two; see fixed_point.h.
  Array<int32_t> fixed_gaussians;
  uint32_t num_features = 0;
  float fixed_scale = 1;
  // If there are any, the Gaussians above are only their outline; see
  // SenoneJob.
  Array<int32_t> densities;
  Array<uint32_t> first_densities;

  template <class Archive>
  void Serialize(Archive& archive) {
    archive(blocks, gaussians, weights, fixed_gaussians, num_features,
            fixed_scale, densities, first_densities);
  }
};

PackedMixtures PackMixtures(const GaussianMixtures& mixtures);

}  // namespace lexivox

#endif  // LEXIVOX_ACOUSTIC_GMM_SCORING_PACKED_MIXTURES_H_
