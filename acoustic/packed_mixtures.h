#ifndef LEXIVOX_ACOUSTIC_PACKED_MIXTURES_H_
#define LEXIVOX_ACOUSTIC_PACKED_MIXTURES_H_

#include <cstdint>

#include "acoustic/gaussian_mixtures.h"
#include "acoustic/scoring_kernel.h"
#include "base/array.h"

namespace lexivox {

// Gaussian mixtures laid out for the vector kernels; see scoring_kernel.h.
struct PackedMixtures {
  Array<ScoringBlock> blocks;
  Array<float> gaussians;
  Array<uint32_t> weights;

  template <class Archive>
  void Serialize(Archive& archive) {
    archive(blocks, gaussians, weights);
  }
};

PackedMixtures PackMixtures(const GaussianMixtures& mixtures);

}  // namespace lexivox

#endif  // LEXIVOX_ACOUSTIC_PACKED_MIXTURES_H_
