#include "acoustic/gmm/mixture.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace lexivox {

Mixture Merged(Mixture mixture, Eigen::Index size) {
  auto& [weights, means, variances] = mixture;
  Eigen::VectorXf joint;
  // Sets the variance of two densities together, and returns what they lose.
  const auto join = [&](Eigen::Index a, Eigen::Index b) {
    const float weight = mixture.weights[a] + mixture.weights[b];
    const float share = mixture.weights[a] / weight;
    joint = share * mixture.variances.col(a) +
            (1 - share) * mixture.variances.col(b) +
            share * (1 - share) *
                (mixture.means.col(a) - mixture.means.col(b)).cwiseAbs2();
    return mixture.weights[a] *
               (joint.array() / mixture.variances.col(a).array()).log().sum() +
           mixture.weights[b] *
               (joint.array() / mixture.variances.col(b).array()).log().sum();
  };
  // Each pair stands above the diagonal while both are left.
  Eigen::MatrixXf losses =
      Eigen::MatrixXf::Constant(mixture.size(), mixture.size(), HUGE_VALF);
  std::vector<Eigen::Index> left(mixture.size());
  std::iota(left.begin(), left.end(), 0);
  for (const Eigen::Index b : left) {
    for (Eigen::Index a = 0; a < b; ++a) losses(a, b) = join(a, b);
  }
  while (static_cast<Eigen::Index>(left.size()) > size) {
    Eigen::Index a = 0;
    Eigen::Index b = 0;
    losses.minCoeff(&a, &b);
    join(a, b);
    variances.col(a) = joint;
    weights[a] += weights[b];
    means.col(a) += weights[b] / weights[a] * (means.col(b) - means.col(a));
    left.erase(std::find(left.begin(), left.end(), b));
    losses.row(b).setConstant(HUGE_VALF);
    losses.col(b).setConstant(HUGE_VALF);
    for (const Eigen::Index other : left) {
      if (other != a)
        losses(std::min(a, other), std::max(a, other)) = join(a, other);
    }
  }
  return {weights(left), means(Eigen::all, left), variances(Eigen::all, left)};
}

GaussianMixtures ToGaussianMixtures(const std::vector<Mixture>& mixtures) {
  std::vector<uint32_t> senone_starts(mixtures.size() + 1);
  std::iota(senone_starts.begin(), senone_starts.end(), 0);
  std::vector<uint32_t> density_starts = {0};
  std::vector<float> means;
  std::vector<float> variances;
  RaggedArray<float>::Builder weights;
  for (const Mixture& mixture : mixtures) {
    weights.AddRow(mixture.weights);
    density_starts.push_back(density_starts.back() + mixture.size());
    means.insert(means.end(), mixture.means.data(),
                 mixture.means.data() + mixture.means.size());
    variances.insert(variances.end(), mixture.variances.data(),
                     mixture.variances.data() + mixture.variances.size());
  }
  GaussianMixtures flat{
      std::vector<uint32_t>{
          0, static_cast<uint32_t>(mixtures.front().means.rows())},
      std::move(senone_starts),
      std::move(density_starts),
      std::move(means),
      {},
      {},
      weights.Build()};
  flat.SetVariances(variances);
  return flat;
}

std::vector<Mixture> ToMixtures(const GaussianMixtures& flat) {
  std::vector<Mixture> mixtures;
  for (uint32_t senone = 0; senone < flat.num_senones(); ++senone) {
    const uint32_t size = flat.NumDensities(senone);
    const auto columns = [&](const Array<float>& values) {
      return Eigen::Map<const Eigen::MatrixXf>(
          &values[size_t{flat.codebook_densities[senone]} *
                  flat.num_features()],
          flat.num_features(), size);
    };
    mixtures.push_back(
        {Eigen::Map<const Eigen::VectorXf>(flat.weights[senone].data(), size),
         columns(flat.means), columns(flat.precisions).cwiseInverse()});
  }
  return mixtures;
}

}  // namespace lexivox
