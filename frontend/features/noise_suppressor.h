#ifndef LEXIVOX_FRONTEND_FEATURES_NOISE_SUPPRESSOR_H_
#define LEXIVOX_FRONTEND_FEATURES_NOISE_SUPPRESSOR_H_

#include <Eigen/Core>

namespace lexivox {

// The asymmetric noise suppression and temporal masking of CMU Sphinx, applied
// to one frame of filter energies after another.
class NoiseSuppressor {
 public:
  void Apply(Eigen::ArrayXf* energies);

 private:
  Eigen::ArrayXf power_;
  Eigen::ArrayXf noise_;
  Eigen::ArrayXf floor_;
  Eigen::ArrayXf peak_;
  Eigen::ArrayXf gain_;
};

}  // namespace lexivox

#endif  // LEXIVOX_FRONTEND_FEATURES_NOISE_SUPPRESSOR_H_
