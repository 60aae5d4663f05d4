#ifndef LEXIVOX_ACOUSTIC_GMM_MIXTURE_H_
#define LEXIVOX_ACOUSTIC_GMM_MIXTURE_H_

#include <Eigen/Core>
#include <vector>

#include "acoustic/gmm/gaussian_mixtures.h"

namespace lexivox {

// One senone's diagonal Gaussians, a column each, in the form that is trained.
struct Mixture {
  Eigen::VectorXf weights;
  Eigen::MatrixXf means;
  Eigen::MatrixXf variances;

  Eigen::Index size() const { return weights.size(); }

  template <class Archive>
  void Serialize(Archive& archive) {
    archive(weights, means, variances);
  }
};

// Merges the two densities that lose the least likelihood, until at most `size`
// are left.
Mixture Merged(Mixture mixture, Eigen::Index size);

GaussianMixtures ToGaussianMixtures(const std::vector<Mixture>& mixtures);
// Of continuous mixtures in one stream.
std::vector<Mixture> ToMixtures(const GaussianMixtures& flat);

}  // namespace lexivox

#endif  // LEXIVOX_ACOUSTIC_GMM_MIXTURE_H_
