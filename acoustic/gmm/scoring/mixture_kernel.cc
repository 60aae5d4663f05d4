// Compiled once for each instruction set, with LEXIVOX_KERNEL naming the result
// and Eigen's namespace renamed to match.

#ifdef __SSE2__
#include <immintrin.h>
#elif defined(__ARM_NEON)
#include <arm_neon.h>
#endif

#include <Eigen/Core>

#include "acoustic/gmm/gaussian_mixtures.h"
#include "acoustic/gmm/scoring/kernel_parts.h"

namespace lexivox {
namespace {

#if defined(__AVX512F__)
constexpr const char* kName = "avx512";
constexpr size_t kLanes = 16;
#elif defined(__AVX2__)
constexpr const char* kName = "avx2";
constexpr size_t kLanes = 8;
#elif defined(__ARM_NEON)
constexpr const char* kName = "neon";
constexpr size_t kLanes = 4;
#else
constexpr const char* kName = "baseline";
constexpr size_t kLanes = 4;
#endif
// Vectors in one row of the register tile of the Gaussian product.
constexpr size_t kTileVectors = kLanes == 16 ? 4 : 2;
// Tiles of senones whose sums fit the registers at once.
constexpr size_t kSenoneTilesAtOnce = kLanes / 4;
constexpr size_t kHalfTile = kSenoneTile / 2;

using Lanes = Eigen::Array<float, kLanes, 1>;
// Eigen cannot reinterpret integer lanes as floats without leaving the
// registers.
using WordLanes =
    uint32_t __attribute__((vector_size(sizeof(Lanes)), aligned(4), may_alias));

Lanes Load(const float* values) { return Eigen::Map<const Lanes>(values); }
void Store(const Lanes& lanes, float* values) {
  Eigen::Map<Lanes>{values} = lanes;
}

Lanes AsFloats(WordLanes words) {
  Lanes lanes;
  *reinterpret_cast<WordLanes*>(lanes.data()) = words;
  return lanes;
}

#ifndef __AVX512F__
// Bit i says whether lane i is at least `threshold`.
uint64_t MaskAtLeast(const Lanes& lanes, float threshold) {
#if defined(__AVX2__)
  return _mm256_movemask_ps(_mm256_cmp_ps(
      _mm256_loadu_ps(lanes.data()), _mm256_set1_ps(threshold), _CMP_GE_OQ));
#elif defined(__SSE2__)
  return _mm_movemask_ps(
      _mm_cmpge_ps(_mm_loadu_ps(lanes.data()), _mm_set1_ps(threshold)));
#elif defined(__ARM_NEON)
  return vaddvq_u32(vcgeq_f32(vld1q_f32(lanes.data()), vdupq_n_f32(threshold)) &
                    uint32x4_t{1, 2, 4, 8});
#else
  uint64_t mask = 0;
  for (size_t i = 0; i < kLanes; ++i)
    mask |= uint64_t{lanes[i] >= threshold} << i;
  return mask;
#endif
}
#endif

// The log-likelihood of every column for kFrameTile frames: a matrix product
// whose partial sums stay in registers.
void MultiplyTile(const float* matrix, size_t num_terms, size_t num_columns,
                  const float* terms, size_t term_stride, float* out,
                  size_t out_stride) {
  for (size_t column = 0; column < num_columns;
       column += kTileVectors * kLanes) {
    Lanes sums[kFrameTile][kTileVectors];
    const float* row = matrix + column;
    for (auto& frame_sums : sums) {
      for (size_t v = 0; v < kTileVectors; ++v)
        frame_sums[v] = Load(row + v * kLanes);
    }
    for (size_t term = 0; term < num_terms; ++term) {
      row += num_columns;
      for (size_t frame = 0; frame < kFrameTile; ++frame) {
        const float factor = terms[frame * term_stride + term];
        for (size_t v = 0; v < kTileVectors; ++v)
          sums[frame][v] += Load(row + v * kLanes) * factor;
      }
    }
    for (size_t frame = 0; frame < kFrameTile; ++frame) {
      for (size_t v = 0; v < kTileVectors; ++v)
        Store(sums[frame][v], out + frame * out_stride + column + v * kLanes);
    }
  }
}

// Fills the scratch space: [frame of the tile][stream][column].
void EvaluateGaussians(const ScoringJob& job, const ScoringBlock& block,
                       size_t first_frame) {
  const size_t term_stride = size_t{2} * job.stream_starts[job.num_streams];
  const float* matrix = job.gaussians + block.first_gaussian;
  for (size_t stream = 0; stream < job.num_streams; ++stream) {
    const size_t first_term = size_t{2} * job.stream_starts[stream];
    const size_t num_terms =
        size_t{2} * job.stream_starts[stream + 1] - first_term;
    MultiplyTile(matrix, num_terms, block.num_columns,
                 job.terms + first_frame * term_stride + first_term,
                 term_stride, job.scratch + stream * block.num_columns,
                 job.num_streams * block.num_columns);
    matrix += (num_terms + 1) * block.num_columns;
  }
}

// The densities of one codebook that matter in one frame, stream after stream.
struct Shortlist {
  float* likelihoods;  // Over that of the stream's best.
  const uint32_t* weight_rows;
  size_t stream_ends[kMaxStreams];
  float log_scale;  // What the product of the streams' sums leaves out.
};

// Appends the columns of one tile that are within `beam` of `best`.
size_t SelectInTile(const float* log_likelihoods, uint32_t tile, float best,
                    float beam, float* values, uint32_t* rows) {
  size_t size = 0;
#if defined(__AVX512F__)
  for (uint32_t i = tile; i < tile + kColumnTile; i += kLanes) {
    const __m512 lanes = _mm512_loadu_ps(log_likelihoods + i) - best;
    const __mmask16 mask =
        _mm512_cmp_ps_mask(lanes, _mm512_set1_ps(-beam), _CMP_GE_OQ);
    const WordLanes columns =
        WordLanes{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15} + i;
    _mm512_storeu_ps(values + size, _mm512_maskz_compress_ps(mask, lanes));
    _mm512_storeu_si512(
        rows + size,
        _mm512_maskz_compress_epi32(mask, reinterpret_cast<__m512i>(columns)));
    size += __builtin_popcount(mask);
  }
#else
  uint64_t mask = 0;
  for (size_t i = 0; i < kColumnTile; i += kLanes)
    mask |= MaskAtLeast(Load(log_likelihoods + tile + i) - best, -beam) << i;
  for (; mask != 0; mask &= mask - 1, ++size) {
    rows[size] = tile + __builtin_ctzll(mask);
    values[size] = log_likelihoods[rows[size]] - best;
  }
#endif
  return size;
}

Shortlist SelectDensities(const ScoringJob& job, const ScoringBlock& block,
                          size_t frame_in_tile) {
  const size_t frame_columns = job.num_streams * block.num_columns;
  const float* log_likelihoods = job.scratch + frame_in_tile * frame_columns;
  float* values =
      job.shortlist_values + frame_in_tile * (frame_columns + kLanes);
  uint32_t* rows =
      job.shortlist_rows + frame_in_tile * (frame_columns + kLanes);
  Shortlist list{values, rows, {}, 0};
  size_t size = 0;
  for (size_t stream = 0; stream < job.num_streams; ++stream) {
    const size_t begin = stream * block.num_columns;
    const size_t end = begin + block.num_columns;
    Lanes highest = Load(log_likelihoods + begin);
    for (size_t i = begin + kLanes; i < end; i += kLanes)
      highest = highest.max(Load(log_likelihoods + i));
    const float best = highest.maxCoeff();
    for (size_t tile = begin; tile < end; tile += kColumnTile)
      size += SelectInTile(log_likelihoods, tile, best, job.density_beam,
                           values + size, rows + size);
    list.stream_ends[stream] = size;
    list.log_scale += best - __builtin_logf(kWeightScale);
  }
  return list;
}

// Mixes the shortlist for kTiles tiles of senones. The streams' sums are
// multiplied, so a senone takes one logarithm.
template <size_t kTiles>
void MixTiles(const Shortlist& list, size_t num_streams,
              const uint32_t* weights, size_t row_words, float* costs) {
  constexpr size_t kVectors = kTiles * kHalfTile / kLanes;
  Lanes products[kVectors][2];
  for (auto& pair : products) pair[0] = pair[1] = Lanes::Ones();
  size_t i = 0;
  for (size_t stream = 0; stream < num_streams; ++stream) {
    Lanes sums[kVectors][2];
    for (auto& pair : sums) pair[0] = pair[1] = Lanes::Zero();
    for (; i < list.stream_ends[stream]; ++i) {
      const uint32_t* row = weights + list.weight_rows[i] * row_words;
      for (size_t v = 0; v < kVectors; ++v) {
        const WordLanes words =
            *reinterpret_cast<const WordLanes*>(row + v * kLanes);
        sums[v][0] += AsFloats(words << 16) * list.likelihoods[i];
        // The low half only disturbs bits below the weight's own precision.
        sums[v][1] += AsFloats(words) * list.likelihoods[i];
      }
    }
    for (size_t v = 0; v < kVectors; ++v) {
      products[v][0] *= sums[v][0];
      products[v][1] *= sums[v][1];
    }
  }
  for (size_t v = 0; v < kVectors; ++v) {
    float* out =
        costs + v * kLanes / kHalfTile * kSenoneTile + v * kLanes % kHalfTile;
    Store(-list.log_scale - products[v][0].max(1e-37F).log(), out);
    Store(-list.log_scale - products[v][1].max(1e-37F).log(), out + kHalfTile);
  }
}

// Mixes the last `num_tiles` <= kTiles tiles of a row in one pass.
template <size_t kTiles>
void MixUpTo(size_t num_tiles, const Shortlist& list, size_t num_streams,
             const uint32_t* weights, size_t row_words, float* costs) {
  if constexpr (kTiles > 1) {
    if (num_tiles < kTiles)
      return MixUpTo<kTiles - 1>(num_tiles, list, num_streams, weights,
                                 row_words, costs);
  }
  MixTiles<kTiles>(list, num_streams, weights, row_words, costs);
}

// Writes past the block's senones, into those that are scored next.
void MixTied(const ScoringJob& job, const ScoringBlock& block,
             size_t num_frames, float* costs) {
  Shortlist lists[kFrameTile];
  for (size_t frame = 0; frame < num_frames; ++frame)
    lists[frame] = SelectDensities(job, block, frame);
  for (size_t frame = 0; frame < num_frames; ++frame) {
    float* values = lists[frame].likelihoods;
    for (size_t i = 0; i < lists[frame].stream_ends[job.num_streams - 1];
         i += kLanes)
      Store(Load(values + i).min(0.0F).max(-60.0F).exp(), values + i);
  }
  const size_t num_tiles = (block.num_senones + kSenoneTile - 1) / kSenoneTile;
  for (size_t frame = 0; frame < num_frames; ++frame) {
    for (size_t tile = 0; tile < num_tiles; tile += kSenoneTilesAtOnce) {
      MixUpTo<kSenoneTilesAtOnce>(
          num_tiles - tile, lists[frame], job.num_streams,
          job.weights + block.first_weight + tile * kHalfTile,
          num_tiles * kHalfTile,
          costs + frame * job.cost_stride + tile * kSenoneTile);
    }
  }
}

float MixLoneSenone(const ScoringJob& job, const ScoringBlock& block,
                    const float* log_likelihoods) {
  const Eigen::Map<const Eigen::ArrayXXf> streams(
      log_likelihoods, static_cast<Eigen::Index>(block.num_columns),
      static_cast<Eigen::Index>(job.num_streams));
  float cost = 0;
  for (const auto& values : streams.colwise()) {
    const float best = values.maxCoeff();
    cost -= best + __builtin_logf((values - best).max(-60.0F).exp().sum());
  }
  return cost;
}

// Writes past the block's senones too.
void MixContinuous(const ScoringJob& job, const ScoringBlock& block,
                   const float* log_likelihoods, float* costs) {
  if (block.num_senones == 1) {
    *costs = MixLoneSenone(job, block, log_likelihoods);
    return;
  }
  for (size_t senone = 0; senone < kColumnTile; senone += kLanes) {
    Lanes cost = Lanes::Zero();
    for (size_t stream = 0; stream < job.num_streams; ++stream) {
      const float* values =
          log_likelihoods + stream * block.num_columns + senone;
      Lanes best = Load(values);
      for (size_t i = kColumnTile; i < block.num_columns; i += kColumnTile)
        best = best.max(Load(values + i));
      Lanes sum = Lanes::Zero();
      for (size_t i = 0; i < block.num_columns; i += kColumnTile)
        sum += (Load(values + i) - best).max(-60.0F).exp();
      cost -= best + sum.log();
    }
    Store(cost, costs + senone);
  }
}

float SubtractLeast(float* costs, size_t num_senones) {
  Store(Lanes::Constant(costs[0]), costs + num_senones);
  Lanes lowest = Load(costs);
  for (size_t i = kLanes; i < num_senones; i += kLanes)
    lowest = lowest.min(Load(costs + i));
  const float least = lowest.minCoeff();
  for (size_t i = 0; i < num_senones; i += kLanes)
    Store(Load(costs + i) - least, costs + i);
  return least;
}

// Blocks are the outer loop, so that each is read from memory once a job.
void ScoreFloats(const ScoringJob& job) {
  for (const ScoringBlock* block = job.blocks;
       block != job.blocks + job.num_blocks; ++block) {
    for (size_t first = 0; first < job.num_frames; first += kFrameTile) {
      const size_t num_frames = job.num_frames - first < kFrameTile
                                    ? job.num_frames - first
                                    : kFrameTile;
      EvaluateGaussians(job, *block, first);
      float* costs = job.costs + first * job.cost_stride + block->first_senone;
      if (job.weights != nullptr) {
        MixTied(job, *block, num_frames, costs);
        continue;
      }
      for (size_t frame = 0; frame < num_frames; ++frame)
        MixContinuous(
            job, *block,
            job.scratch + frame * job.num_streams * block->num_columns,
            costs + frame * job.cost_stride);
    }
  }
}

__attribute__((flatten)) void Score(const ScoringJob& job) {
  if (job.fixed_gaussians != nullptr) {
    LEXIVOX_ISA::ScoreFixedPoint(job);
  } else {
    ScoreFloats(job);
  }
  if (job.offsets == nullptr) return;
  for (size_t frame = 0; frame < job.num_frames; ++frame)
    job.offsets[frame] =
        SubtractLeast(job.costs + frame * job.cost_stride, job.num_senones);
}

}  // namespace

const Kernel LEXIVOX_KERNEL = {kName,
                               Score,
                               LEXIVOX_ISA::ScoreSenones,
                               LEXIVOX_ISA::LookAhead,
                               LEXIVOX_ISA::Multiply,
                               LEXIVOX_ISA::MultiplyTransposed};

}  // namespace lexivox
