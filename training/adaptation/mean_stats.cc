#include "training/adaptation/mean_stats.h"

#include <algorithm>

namespace lexivox {

void MeanStats::Add(const GaussianMixtures& mixtures, SenoneId senone,
                    const Eigen::Ref<const Eigen::VectorXf>& features,
                    float weight) {
  constexpr float kLeastShare = 1e-3F;
  const uint32_t codebook = mixtures.CodebookOf(senone);
  const Eigen::Index size = mixtures.NumDensities(codebook);
  const auto table = [&](const Array<float>& values, Eigen::Index num_rows) {
    return Eigen::Map<const Eigen::ArrayXXf>(
        &values[mixtures.codebook_densities[codebook] * num_rows], num_rows,
        size);
  };
  const Eigen::ArrayXXf distances =
      (table(mixtures.means, features.size()).colwise() - features.array())
          .square() *
      table(mixtures.precisions, features.size());
  sums.resize(mixtures.num_codebooks());
  Eigen::MatrixXf& own = sums[codebook];
  if (own.size() == 0)
    own.setZero(features.size() + mixtures.num_streams(), size);
  for (Eigen::Index stream = 0; stream < mixtures.num_streams(); ++stream) {
    const Eigen::Index first = mixtures.stream_starts[stream];
    const Eigen::Index count = mixtures.stream_starts[stream + 1] - first;
    Eigen::ArrayXf shares =
        (table(mixtures.log_norms, mixtures.num_streams()).row(stream) -
         0.5F * distances.middleRows(first, count).colwise().sum())
            .transpose() +
        Eigen::Map<const Eigen::ArrayXf>(
            &mixtures.weights[senone][stream * size], size)
            .max(1e-30F)
            .log();
    shares = (shares - shares.maxCoeff()).max(-30).exp();
    shares /= shares.sum();
    for (Eigen::Index i = 0; i < size; ++i) {
      if (shares[i] < kLeastShare) continue;
      own.col(i).segment(first, count) +=
          weight * shares[i] * features.segment(first, count);
      own(features.size() + stream, i) += weight * shares[i];
    }
  }
}

void MeanStats::Add(const MeanStats& other) {
  sums.resize(std::max(sums.size(), other.sums.size()));
  for (size_t i = 0; i < other.sums.size(); ++i) {
    if (sums[i].size() == 0) {
      sums[i] = other.sums[i];
    } else if (other.sums[i].size() > 0) {
      sums[i] += other.sums[i];
    }
  }
}

}  // namespace lexivox
