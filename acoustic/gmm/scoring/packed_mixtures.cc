#include "acoustic/gmm/scoring/packed_mixtures.h"

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "base/float_bits.h"

namespace lexivox {
namespace {

uint32_t RoundUp(uint32_t value, uint32_t multiple) {
  return (value + multiple - 1) / multiple * multiple;
}

uint32_t ContinuousColumns(uint32_t num_senones, uint32_t most_densities) {
  return num_senones == 1 ? RoundUp(most_densities, kColumnTile)
                          : most_densities * kColumnTile;
}

// For each senone, the size of the block that starts there if the rest are to
// take the fewest columns. Kaldi gives silence a hundred times the densities of
// its neighbours, which must not be padded to that.
std::vector<uint32_t> BestBlockSizes(const GaussianMixtures& mixtures) {
  const uint32_t num_senones = mixtures.num_senones();
  std::vector<uint32_t> sizes(num_senones);
  std::vector<uint64_t> columns_from(num_senones, UINT64_MAX);
  columns_from.push_back(0);
  for (uint32_t first = num_senones; first-- > 0;) {
    uint32_t most_densities = 0;
    for (uint32_t size = 1; size <= std::min(kColumnTile, num_senones - first);
         ++size) {
      most_densities =
          std::max(most_densities, mixtures.NumDensities(first + size - 1));
      const uint64_t columns =
          ContinuousColumns(size, most_densities) + columns_from[first + size];
      if (columns <= columns_from[first]) {
        columns_from[first] = columns;
        sizes[first] = size;
      }
    }
  }
  return sizes;
}

class Packer {
 public:
  explicit Packer(const GaussianMixtures& mixtures) : mixtures_(mixtures) {}

  void AddTiedBlock(uint32_t codebook) {
    const uint32_t first_senone = mixtures_.codebook_senones[codebook];
    const uint32_t num_senones =
        mixtures_.codebook_senones[codebook + 1] - first_senone;
    const uint32_t num_densities = mixtures_.NumDensities(codebook);
    if (num_senones == 0) return;
    StartBlock(first_senone, num_senones, RoundUp(num_densities, kColumnTile));
    const size_t row_words = RoundUp(num_senones, kSenoneTile) / 2;
    for (uint32_t stream = 0; stream < mixtures_.num_streams(); ++stream) {
      float* matrix = StartMatrix(stream);
      const size_t start = weights_.size();
      weights_.resize(start + row_words * blocks_.back().num_columns);
      for (uint32_t density = 0; density < num_densities; ++density) {
        SetColumn(stream, mixtures_.codebook_densities[codebook] + density, 0,
                  matrix + density);
        for (uint32_t i = 0; i < num_senones; ++i) {
          const float weight =
              mixtures_
                  .weights[first_senone + i][stream * num_densities + density];
          const size_t word =
              i / kSenoneTile * (kSenoneTile / 2) + i % (kSenoneTile / 2);
          const int shift = i % kSenoneTile < kSenoneTile / 2 ? 0 : 16;
          weights_[start + density * row_words + word] |=
              ToBfloat16(weight * kWeightScale) << shift;
        }
      }
    }
  }

  void AddContinuousBlock(uint32_t first_senone, uint32_t num_senones) {
    uint32_t most_densities = 0;
    for (uint32_t i = 0; i < num_senones; ++i)
      most_densities =
          std::max(most_densities, mixtures_.NumDensities(first_senone + i));
    StartBlock(first_senone, num_senones,
               ContinuousColumns(num_senones, most_densities));
    const size_t step = num_senones == 1 ? 1 : kColumnTile;
    for (uint32_t stream = 0; stream < mixtures_.num_streams(); ++stream) {
      float* matrix = StartMatrix(stream);
      for (uint32_t i = 0; i < num_senones; ++i) {
        const uint32_t senone = first_senone + i;
        const size_t num_densities = mixtures_.NumDensities(senone);
        for (size_t density = 0; density < num_densities; ++density) {
          const float weight =
              mixtures_.weights[senone][stream * num_densities + density];
          if (weight > 0)
            SetColumn(stream, mixtures_.codebook_densities[senone] + density,
                      std::log(weight), matrix + density * step + i);
        }
      }
    }
  }

  PackedMixtures Finish() {
    return {std::move(blocks_),
            std::move(gaussians_),
            std::move(weights_),
            {},
            mixtures_.num_features(),
            1,
            {},
            {}};
  }

 private:
  void StartBlock(uint32_t first_senone, uint32_t num_senones,
                  uint32_t num_columns) {
    blocks_.push_back({gaussians_.size(), weights_.size(), first_senone,
                       num_senones, num_columns});
  }

  // Adds a matrix in which every column is unused.
  float* StartMatrix(uint32_t stream) {
    const size_t num_rows = 1 + 2 * (mixtures_.stream_starts[stream + 1] -
                                     mixtures_.stream_starts[stream]);
    const size_t start = gaussians_.size();
    gaussians_.resize(start + blocks_.back().num_columns, kUnusedDensity);
    gaussians_.resize(start + num_rows * blocks_.back().num_columns, 0);
    return &gaussians_[start];
  }

  void SetColumn(uint32_t stream, size_t density, float log_weight,
                 float* column) const {
    double constant =
        mixtures_.log_norms[density * mixtures_.num_streams() + stream];
    if (constant == kUnusedDensity) return;
    float* row = column;
    for (size_t i = mixtures_.stream_starts[stream];
         i < mixtures_.stream_starts[stream + 1]; ++i) {
      const double mean =
          mixtures_.means[density * mixtures_.num_features() + i];
      const double precision =
          mixtures_.precisions[density * mixtures_.num_features() + i];
      constant -= 0.5 * mean * mean * precision;
      *(row += blocks_.back().num_columns) =
          static_cast<float>(mean * precision);
      *(row += blocks_.back().num_columns) =
          static_cast<float>(-0.5 * precision);
    }
    *column = static_cast<float>(constant + log_weight);
  }

  const GaussianMixtures& mixtures_;
  std::vector<ScoringBlock> blocks_;
  std::vector<float> gaussians_;
  std::vector<uint32_t> weights_;
};

}  // namespace

PackedMixtures PackMixtures(const GaussianMixtures& mixtures) {
  Packer packer(mixtures);
  if (mixtures.is_continuous()) {
    const std::vector<uint32_t> sizes = BestBlockSizes(mixtures);
    for (uint32_t senone = 0; senone < sizes.size(); senone += sizes[senone])
      packer.AddContinuousBlock(senone, sizes[senone]);
  } else {
    for (uint32_t codebook = 0; codebook < mixtures.num_codebooks(); ++codebook)
      packer.AddTiedBlock(codebook);
  }
  return packer.Finish();
}

}  // namespace lexivox
