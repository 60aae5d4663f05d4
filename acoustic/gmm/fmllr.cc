#include "acoustic/gmm/fmllr.h"

#include <Eigen/Cholesky>
#include <Eigen/LU>
#include <cmath>
#include <vector>

#include "acoustic/gmm/scoring/matrix_product.h"

namespace lexivox {
namespace {

Eigen::MatrixXd UnpackSymmetric(const double* triangle, Eigen::Index size) {
  Eigen::MatrixXd matrix(size, size);
  for (Eigen::Index column = 0; column < size; ++column) {
    for (Eigen::Index row = column; row < size; ++row)
      matrix(row, column) = matrix(column, row) = *triangle++;
  }
  return matrix;
}

Eigen::MatrixXd SquarePart(const FeatureTransform& transform) {
  return transform.leftCols(transform.rows()).cast<double>();
}

}  // namespace

Eigen::MatrixXf ApplyTransform(const FeatureTransform& transform,
                               const Eigen::MatrixXf& features) {
  Eigen::MatrixXf result(features.rows(), features.cols());
  // Frame by frame, so that rounding does not depend on the size of the block.
  for (Eigen::Index frame = 0; frame < features.cols(); ++frame) {
    result.col(frame) = transform.col(features.rows());
    result.col(frame).noalias() +=
        transform.leftCols(features.rows()) * features.col(frame);
  }
  return result;
}

double LogDeterminant(const FeatureTransform& transform) {
  return std::log(std::abs(SquarePart(transform).partialPivLu().determinant()));
}

void FitFrame(const GaussianMixtures& mixtures, SenoneId senone,
              const Eigen::Ref<const Eigen::VectorXf>& features,
              FrameFit* fit) {
  // Densities with a smaller share of the weight or the likelihood are skipped.
  constexpr float kLeastWeight = 1e-3F;
  constexpr float kLeastLogShare = -6;
  using Row = Eigen::Map<const Eigen::ArrayXf>;
  const uint32_t codebook = mixtures.CodebookOf(senone);
  const size_t first_density = mixtures.codebook_densities[codebook];
  const size_t num_densities = mixtures.NumDensities(codebook);
  fit->log_likelihood = 0;
  fit->scaled_means.setZero(features.size());
  fit->precisions.setZero(features.size());
  std::vector<std::pair<size_t, float>> scores;
  scores.reserve(num_densities);
  for (size_t stream = 0; stream < mixtures.num_streams(); ++stream) {
    const Eigen::Index first = mixtures.stream_starts[stream];
    const Eigen::Index size = mixtures.stream_starts[stream + 1] - first;
    const float* weights = &mixtures.weights[senone][stream * num_densities];
    const float least_weight =
        kLeastWeight *
        Row(weights, static_cast<Eigen::Index>(num_densities)).maxCoeff();
    scores.clear();
    float best = kUnusedDensity;
    for (size_t i = 0; i < num_densities; ++i) {
      if (weights[i] < least_weight) continue;
      const size_t at = (first_density + i) * features.size() + first;
      const float distance = ((features.segment(first, size).array() -
                               Row(&mixtures.means[at], size))
                                  .square() *
                              Row(&mixtures.precisions[at], size))
                                 .sum();
      scores.emplace_back(
          i, mixtures.log_norms[(first_density + i) * mixtures.num_streams() +
                                stream] -
                 0.5F * distance);
      best = std::max(best, scores.back().second);
    }
    float total = 1e-30F;
    for (const auto& [i, score] : scores) {
      if (score - best < kLeastLogShare) continue;
      const float share = weights[i] * std::exp(score - best);
      const size_t at = (first_density + i) * features.size() + first;
      fit->scaled_means.segment(first, size).array() +=
          share * Row(&mixtures.means[at], size) *
          Row(&mixtures.precisions[at], size);
      fit->precisions.segment(first, size).array() +=
          share * Row(&mixtures.precisions[at], size);
      total += share;
    }
    fit->scaled_means.segment(first, size) /= total;
    fit->precisions.segment(first, size) /= total;
    fit->log_likelihood += best + std::log(total);
  }
}

FmllrStats::FmllrStats(Eigen::Index num_features)
    : linear(Eigen::MatrixXd::Zero(num_features, num_features + 1)),
      quadratic(Eigen::MatrixXd::Zero(
          (num_features + 1) * (num_features + 2) / 2, num_features)) {}

void FmllrStats::Add(const Eigen::MatrixXf& features,
                     const Eigen::MatrixXf& scaled_means,
                     const Eigen::MatrixXf& precisions, double weight) {
  const Eigen::Index size = features.rows() + 1;
  Eigen::MatrixXf extended = Eigen::MatrixXf::Ones(size, features.cols());
  extended.topRows(size - 1) = features;
  Eigen::MatrixXf products(quadratic.rows(), features.cols());
  for (Eigen::Index frame = 0; frame < features.cols(); ++frame) {
    for (Eigen::Index i = 0, at = 0; i < size; at += size - i++)
      products.col(frame).segment(at, size - i) =
          extended(i, frame) * extended.col(frame).tail(size - i);
  }
  num_frames += weight * static_cast<double>(features.cols());
  linear +=
      weight * ProductWithTransposed(scaled_means, extended).cast<double>();
  quadratic +=
      weight * ProductWithTransposed(products, precisions).cast<double>();
}

void FmllrStats::Scale(double factor) {
  num_frames *= factor;
  linear *= factor;
  quadratic *= factor;
}

// Maximizes over one row at a time, for which there is a closed form.
FeatureTransform FmllrStats::Estimate(const FeatureTransform& start,
                                      double prior_frames,
                                      Eigen::Index block_size) const {
  constexpr int kNumSweeps = 5;

  const Eigen::Index size = linear.rows();
  std::vector<Eigen::LLT<Eigen::MatrixXd>> factors;
  Eigen::MatrixXd free_rows(size + 1,
                            size);  // The best rows but for the determinant.
  for (Eigen::Index i = 0; i < size; ++i) {
    Eigen::MatrixXd gram = UnpackSymmetric(quadratic.col(i).data(), size + 1);
    Eigen::VectorXd prior = gram.diagonal() * (prior_frames / num_frames);
    for (Eigen::Index j = 0; j <= size; ++j) {
      // A feature's own scale and offset take little data to learn.
      if (j == i || j == size) {
        prior[j] *= 0.1;
      } else if (j / block_size != i / block_size) {
        prior[j] *= 3;
      }
    }
    gram.diagonal() += prior;
    factors.emplace_back(gram);
    if (factors.back().info() != Eigen::Success) return start;
    free_rows.col(i) =
        factors.back().solve(linear.row(i).transpose() +
                             prior[i] * Eigen::VectorXd::Unit(size + 1, i));
  }
  Eigen::MatrixXd transform = start.cast<double>();
  Eigen::MatrixXd inverse = SquarePart(start).partialPivLu().inverse();
  Eigen::VectorXd cofactors = Eigen::VectorXd::Zero(size + 1);
  for (int step = 0; step < kNumSweeps * size; ++step) {
    const Eigen::Index i = step % size;
    cofactors.head(size) = inverse.col(i);
    const Eigen::VectorXd direction = factors[i].solve(cofactors);
    const double a = cofactors.dot(direction);
    const double b = cofactors.dot(free_rows.col(i));
    const Eigen::VectorXd row =
        free_rows.col(i) +
        direction * ((std::sqrt(b * b + 4 * a * num_frames) - b) / (2 * a));
    // The Sherman-Morrison formula keeps the inverse in step.
    const Eigen::RowVectorXd change =
        (row.transpose() - transform.row(i)).head(size).lazyProduct(inverse);
    inverse.noalias() -=
        (cofactors.head(size) / (1 + change[i])).lazyProduct(change);
    transform.row(i) = row;
  }
  return transform.allFinite() ? transform.cast<float>() : start;
}

}  // namespace lexivox
