#ifndef LEXIVOX_TRAINING_ADAPTATION_MEAN_STATS_H_
#define LEXIVOX_TRAINING_ADAPTATION_MEAN_STATS_H_

#include <Eigen/Core>
#include <vector>

#include "acoustic/gmm/gaussian_mixtures.h"

namespace lexivox {

// The frames that each density of any kind of mixtures explains.
struct MeanStats {
  // Shares the frame out by the posteriors under `mixtures`.
  void Add(const GaussianMixtures& mixtures, SenoneId senone,
           const Eigen::Ref<const Eigen::VectorXf>& features, float weight);
  void Add(const MeanStats& other);

  // By codebook, and empty for one with no frame. A density's column has the
  // sum of its frames, and below that their number in each stream.
  std::vector<Eigen::MatrixXf> sums;
};

}  // namespace lexivox

#endif  // LEXIVOX_TRAINING_ADAPTATION_MEAN_STATS_H_
