#include "acoustic/scoring/fixed_point.h"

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

void SetFixedColumn(const Mixture& mixture, Eigen::Index density,
                    int32_t* column) {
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
    column[(i + 1) * kFixedColumns] = PairOf(linear, square);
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
            &words[tile + density % kTileDensities * kFixedSenones + senone]);
      }
    }
  }
  return {std::move(blocks),
          {},
          {},
          std::move(words),
          static_cast<uint32_t>(num_features),
          scale};
}

PackedMixtures PackFixedPoint(const std::vector<Mixture>& mixtures,
                              float scale) {
  std::vector<const Mixture*> all;
  for (const Mixture& mixture : mixtures) all.push_back(&mixture);
  return PackFixedPoint(all, scale);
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
