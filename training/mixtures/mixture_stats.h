#ifndef LEXIVOX_TRAINING_MIXTURES_MIXTURE_STATS_H_
#define LEXIVOX_TRAINING_MIXTURES_MIXTURE_STATS_H_

#include <Eigen/Core>

#include "acoustic/gmm/mixture.h"
#include "acoustic/gmm/scoring/matrix_product.h"

namespace lexivox {

// The rows 1, x and x² of each frame x. A Gaussian's log-likelihood is linear
// in them, and their sums are its sufficient statistics.
Eigen::MatrixXf TermsOf(const MatrixRef& frames);

// The posteriors of a mixture's densities, a row each, in the frames of
// `terms`. Adds the frames' log-likelihood to `log_likelihood`.
Eigen::MatrixXf Posteriors(const Mixture& mixture, const Eigen::MatrixXf& terms,
                           double* log_likelihood);

// What EM gathers for one mixture.
struct MixtureStats {
  explicit MixtureStats(const Mixture& mixture)
      : sums(Eigen::MatrixXd::Zero(1 + 2 * mixture.means.rows(),
                                   mixture.size())) {}

  // The E step.
  void Add(const Mixture& mixture, const MatrixRef& frames);
  void Add(const Eigen::MatrixXf& terms, const Eigen::MatrixXf& posteriors) {
    sums += ProductWithTransposed(terms, posteriors).cast<double>();
  }

  double num_frames() const { return sums.row(0).sum(); }

  Eigen::MatrixXd sums;  // Of the terms, a column for each density.
  double log_likelihood = 0;
};

// The M step. Each density's variances are drawn towards the mixture's average
// as by `prior_frames` frames. A density that has hardly a frame stays as it
// is.
void Reestimate(const MixtureStats& stats, double prior_frames,
                Mixture* mixture);

// Splits the heaviest densities in two until there are `size`.
void Split(Eigen::Index size, size_t seed, Mixture* mixture);

}  // namespace lexivox

#endif  // LEXIVOX_TRAINING_MIXTURES_MIXTURE_STATS_H_
