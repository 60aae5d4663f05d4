#ifndef LEXIVOX_ACOUSTIC_GMM_FMLLR_H_
#define LEXIVOX_ACOUSTIC_GMM_FMLLR_H_

#include <Eigen/Core>

#include "acoustic/gmm/gaussian_mixtures.h"

namespace lexivox {

// An affine map of features: a square matrix, and a last column that is added.
using FeatureTransform = Eigen::MatrixXf;

Eigen::MatrixXf ApplyTransform(const FeatureTransform& transform,
                               const Eigen::MatrixXf& features);
// What the transform adds to the log-likelihood of each frame.
double LogDeterminant(const FeatureTransform& transform);

// How well one senone explains one frame.
struct FrameFit {
  double log_likelihood = 0;
  // Sums over the densities, weighed by their posteriors.
  Eigen::VectorXf scaled_means;  // Of mean / variance.
  Eigen::VectorXf precisions;
};

void FitFrame(const GaussianMixtures& mixtures, SenoneId senone,
              const Eigen::Ref<const Eigen::VectorXf>& features, FrameFit* fit);

// The statistics of feature-space maximum likelihood linear regression (Gales).
// With z a frame and a 1 behind it:
struct FmllrStats {
  explicit FmllrStats(Eigen::Index num_features = 0);

  // Each argument has a column for each frame; `features` are not transformed.
  void Add(const Eigen::MatrixXf& features, const Eigen::MatrixXf& scaled_means,
           const Eigen::MatrixXf& precisions, double weight = 1);
  void Scale(double factor);
  // The most likely transform, drawn towards the identity as `prior_frames`
  // frames would, and more strongly between blocks of `block_size` features,
  // such as cepstra and their deltas. The search for it starts from `start`.
  FeatureTransform Estimate(const FeatureTransform& start, double prior_frames,
                            Eigen::Index block_size) const;

  double num_frames = 0;
  Eigen::MatrixXd linear;  // Row i is the sum of scaled_means[i]·z.
  // Column i is the sum of precisions[i]·z·zᵀ: the lower triangle, by columns.
  Eigen::MatrixXd quadratic;
};

}  // namespace lexivox

#endif  // LEXIVOX_ACOUSTIC_GMM_FMLLR_H_
