#include "training/mixtures/mixture_stats.h"

#include <cmath>

#include "acoustic/gmm/scoring/fixed_point.h"
#include "training/dice.h"

namespace lexivox {

Eigen::MatrixXf TermsOf(const MatrixRef& frames) {
  const Eigen::Index size = frames.rows();
  Eigen::MatrixXf terms(1 + 2 * size, frames.cols());
  for (Eigen::Index i = 0; i < frames.cols(); ++i) {
    terms(0, i) = 1;
    terms.col(i).segment(1, size) = frames.col(i);
    terms.col(i).tail(size) = frames.col(i).cwiseAbs2();
  }
  return terms;
}

Eigen::MatrixXf Posteriors(const Mixture& mixture, const Eigen::MatrixXf& terms,
                           double* log_likelihood) {
  // Smaller shares would only be slow, as denormal numbers.
  constexpr float kLeastLogShare = -30;
  const Eigen::Index size = mixture.means.rows();
  const Eigen::ArrayXXf precisions = mixture.variances.array().inverse();
  const Eigen::ArrayXXf constants =
      (2 * float{M_PI} * mixture.variances.array()).log() +
      mixture.means.array().square() * precisions;
  Eigen::MatrixXf coefficients(mixture.size(), 1 + 2 * size);
  coefficients.col(0) = mixture.weights.array().log() -
                        0.5F * constants.colwise().sum().transpose();
  coefficients.middleCols(1, size) =
      (mixture.means.array() * precisions).transpose();
  coefficients.rightCols(size) = -0.5F * precisions.transpose();

  Eigen::MatrixXf shares = Product(coefficients, terms);
  const Eigen::RowVectorXf best = shares.colwise().maxCoeff();
  shares.rowwise() -= best;
  shares = shares.array().max(kLeastLogShare).exp();
  const Eigen::RowVectorXf totals = shares.colwise().sum();
  shares.array().rowwise() *= totals.array().inverse();
  *log_likelihood += (best.array() + totals.array().log()).cast<double>().sum();
  return shares;
}

void MixtureStats::Add(const Mixture& mixture, const MatrixRef& frames) {
  const Eigen::MatrixXf terms = TermsOf(frames);
  Add(terms, Posteriors(mixture, terms, &log_likelihood));
}

void Reestimate(const MixtureStats& stats, double prior_frames,
                Mixture* mixture) {
  constexpr double kLeastFrames = 3;
  constexpr double kLeastMixtureWeight = 1e-5;
  if (stats.num_frames() < kLeastFrames) return;
  const Eigen::Index size = mixture->means.rows();
  const Eigen::ArrayXd counts =
      stats.sums.row(0).transpose().array().max(1e-10);
  const Eigen::ArrayXXd means =
      stats.sums.middleRows(1, size).array().rowwise() / counts.transpose();
  const Eigen::ArrayXXd scatters =
      stats.sums.bottomRows(size).array() -
      means * stats.sums.middleRows(1, size).array();
  const Eigen::ArrayXd average = scatters.rowwise().sum() / counts.sum();
  for (Eigen::Index i = 0; i < mixture->size(); ++i) {
    if (counts[i] < kLeastFrames) continue;
    mixture->means.col(i) = means.col(i).cast<float>();
    mixture->variances.col(i) = ((scatters.col(i) + prior_frames * average) /
                                 (counts[i] + prior_frames))
                                    .cast<float>()
                                    .max(kLeastVariance);
  }
  mixture->weights =
      (counts / counts.sum()).max(kLeastMixtureWeight).cast<float>();
  mixture->weights /= mixture->weights.sum();
}

void Split(Eigen::Index size, size_t seed, Mixture* mixture) {
  constexpr float kStepInDeviations = 0.25F;
  if (size <= mixture->size()) return;
  Dice dice(seed, size);
  for (Eigen::Index added = mixture->size(); added < size; ++added) {
    Eigen::Index heaviest = 0;
    mixture->weights.maxCoeff(&heaviest);
    mixture->weights.conservativeResize(added + 1);
    mixture->means.conservativeResize(Eigen::NoChange, added + 1);
    mixture->variances.conservativeResize(Eigen::NoChange, added + 1);
    Eigen::VectorXf step = mixture->variances.col(heaviest).cwiseSqrt();
    for (float& each : step)
      each *= dice.Between(-kStepInDeviations, kStepInDeviations);
    mixture->weights[added] = mixture->weights[heaviest] /= 2;
    mixture->variances.col(added) = mixture->variances.col(heaviest);
    mixture->means.col(added) = mixture->means.col(heaviest) + step;
    mixture->means.col(heaviest) -= step;
  }
}

}  // namespace lexivox
