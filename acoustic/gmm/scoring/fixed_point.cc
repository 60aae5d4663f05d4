#include "acoustic/gmm/scoring/fixed_point.h"

#include <algorithm>
#include <cmath>

namespace lexivox {
namespace {

constexpr float kUnitsForEachNat = (1 << kFixedSumBits) / 0.69314718F;
constexpr float kFeatureUnit = 1 << kFixedFeatureBits;
constexpr float kSquareUnit = 1 << kFixedSquareBits;
// The sum of a column that holds no density; below that of any other.
constexpr int32_t kNoDensity = INT32_MIN + (128 << kFixedSumBits);

int32_t RoundToInt16(float value) {
  return static_cast<int32_t>(std::clamp(value, -32767.0F, 32767.0F) +
                              std::copysign(0.5F, value));
}

int32_t PairOf(int32_t low, int32_t high) {
  return static_cast<int32_t>(static_cast<uint32_t>(high) << 16 |
                              static_cast<uint16_t>(low));
}

// Writes the constant and the pairs, `step` apart.
void SetFixedColumn(const Mixture& mixture, Eigen::Index density,
                    int32_t* column, size_t step) {
  // A density is widened where its linear coefficient would not fit.
  constexpr float kMostLinear = 32767 * kFeatureUnit / kUnitsForEachNat;
  const auto means = mixture.means.col(density).array();
  const Eigen::ArrayXf variances =
      mixture.variances.col(density).array().max(means.abs() / kMostLinear);
  double constant =
      kUnitsForEachNat * (std::log(mixture.weights[density]) -
                          0.5 * (2 * float{M_PI} * variances).log().sum());
  for (Eigen::Index i = 0; i < means.size(); ++i) {
    const int32_t square =
        RoundToInt16(-0.5F * kUnitsForEachNat / kSquareUnit / variances[i]);
    const int32_t linear =
        RoundToInt16(-2 * means[i] * static_cast<float>(square) * kSquareUnit /
                     kFeatureUnit);
    // Rounding then makes no difference at the mean.
    constant -= (double{kFeatureUnit} * linear +
                 double{kSquareUnit} * square * means[i]) *
                means[i];
    column[(i + 1) * step] = PairOf(linear, square);
  }
  *column =
      static_cast<int32_t>(std::clamp<double>(constant, kNoDensity, INT32_MAX));
}

void AppendEmptyTile(size_t num_features, std::vector<int32_t>* words) {
  words->resize(words->size() + kFixedColumns, kNoDensity);
  words->resize(words->size() + num_features * kFixedColumns, 0);
}

}  // namespace

PackedMixtures PackFixedPoint(const std::vector<const Mixture*>& mixtures,
                              float scale) {
  constexpr size_t kTileDensities = kFixedColumns / kFixedSenones;
  const size_t num_features = mixtures.front()->means.rows();
  const size_t tile_size = (num_features + 1) * kFixedColumns;
  std::vector<ScoringBlock> blocks;
  std::vector<int32_t> words;
  for (uint32_t first = 0; first < mixtures.size(); first += kFixedSenones) {
    ScoringBlock& block = blocks.emplace_back();
    block.first_gaussian = words.size();
    block.first_senone = first;
    block.num_senones =
        std::min<size_t>(kFixedSenones, mixtures.size() - first);
    for (size_t senone = 0; senone < block.num_senones; ++senone) {
      const Mixture& mixture = *mixtures[first + senone];
      for (Eigen::Index density = 0; density < mixture.size(); ++density) {
        const size_t tile =
            block.first_gaussian + density / kTileDensities * tile_size;
        if (tile == words.size()) {
          AppendEmptyTile(num_features, &words);
          block.num_columns += kFixedColumns;
        }
        SetFixedColumn(
            mixture, density,
            &words[tile + density % kTileDensities * kFixedSenones + senone],
            kFixedColumns);
      }
    }
  }
  return {std::move(blocks),
          {},
          {},
          std::move(words),
          static_cast<uint32_t>(num_features),
          scale,
          {},
          {}};
}

PackedMixtures PackFixedPoint(const std::vector<Mixture>& mixtures,
                              float scale) {
  std::vector<const Mixture*> all;
  for (const Mixture& mixture : mixtures) all.push_back(&mixture);
  return PackFixedPoint(all, scale);
}

PackedMixtures PackWithOutline(const std::vector<Mixture>& mixtures,
                               float scale) {
  // Gives way to a pair.
  constexpr Eigen::Index kDensitiesMerged = 12;
  const size_t size = mixtures.front().means.rows() + 1;
  std::vector<Mixture> outline;
  std::vector<int32_t> words;
  std::vector<uint32_t> firsts = {0};
  for (const Mixture& mixture : mixtures) {
    outline.push_back(Merged(
        mixture,
        2 * std::max<Eigen::Index>(
                (mixture.size() + kDensitiesMerged / 3) / kDensitiesMerged,
                1)));
    const size_t first = words.size();
    firsts.push_back(firsts.back() + mixture.size() + mixture.size() % 2);
    words.resize(firsts.back() * size);
    words[words.size() - size] = kNoDensity;
    for (Eigen::Index i = 0; i < mixture.size(); ++i)
      SetFixedColumn(mixture, i, &words[first + i * size], 1);
  }
  PackedMixtures packed = PackFixedPoint(outline, scale);
  packed.densities = std::move(words);
  packed.first_densities = std::move(firsts);
  return packed;
}

void FitFrame(const PackedMixtures& packed, SenoneId senone,
              const Eigen::Ref<const Eigen::VectorXf>& features,
              FrameFit* fit) {
  const Eigen::Index size = features.size();
  const uint32_t first = packed.first_densities[senone];
  const Eigen::Index count = packed.first_densities[senone + 1] - first;
  // A column holds a density's coefficients of x and x², in turn.
  Eigen::MatrixXf coefficients(2 * size, count);
  Eigen::VectorXf shares(count);
  for (Eigen::Index i = 0; i < count; ++i) {
    const int32_t* words = &packed.densities[(first + i) * (size + 1)];
    shares[i] = static_cast<float>(*words++);
    for (Eigen::Index j = 0; j < size; ++j) {
      coefficients(2 * j, i) = static_cast<int16_t>(words[j]);
      coefficients(2 * j + 1, i) = static_cast<float>(words[j] >> 16);
    }
  }
  Eigen::Matrix2Xf terms(2, size);
  terms << kFeatureUnit * features.transpose(),
      kSquareUnit * features.transpose().cwiseAbs2();
  shares = (shares + coefficients.transpose().lazyProduct(
                         Eigen::Map<Eigen::VectorXf>(terms.data(), 2 * size))) /
           kUnitsForEachNat;
  const float best = shares.maxCoeff();
  shares = (shares.array() - best).max(-60.0F).exp();
  fit->log_likelihood = best + std::log(shares.sum());
  Eigen::Map<Eigen::VectorXf>(terms.data(), 2 * size) =
      coefficients.lazyProduct(shares) / (shares.sum() * kUnitsForEachNat);
  fit->scaled_means = kFeatureUnit * terms.row(0).transpose();
  fit->precisions = -2 * kSquareUnit * terms.row(1).transpose();
}

void ToFixedTerms(const Eigen::Ref<const Eigen::VectorXf>& features,
                  int32_t* terms) {
  const float length = features.norm();
  const float factor =
      kFeatureUnit * std::min(1.0F, kLongestFixedVector / length);
  for (const float feature : features) {
    const int32_t linear =
        std::isfinite(length) ? RoundToInt16(factor * feature) : 0;
    *terms++ = PairOf(
        linear, RoundToInt16(static_cast<float>(linear * linear) *
                             (kSquareUnit / kFeatureUnit / kFeatureUnit)));
  }
}

}  // namespace lexivox
