// Scores continuous mixtures with 16-bit dot products, which take half the time
// and memory of floats.

#include <Eigen/Core>

#ifdef __SSE2__
#include <immintrin.h>
#endif

#include "acoustic/scoring/kernel_parts.h"

namespace lexivox::LEXIVOX_ISA {
namespace {

#if defined(__AVX512BW__)
constexpr size_t kWidth = 16;
#elif defined(__AVX2__)
constexpr size_t kWidth = 8;
#else
constexpr size_t kWidth = 4;
#endif

constexpr float kNatsForEachUnit = 0.69314718F / (1 << kFixedSumBits);

using Ints =
    int32_t __attribute__((vector_size(4 * kWidth), aligned(4), may_alias));
using Words =
    uint32_t __attribute__((vector_size(4 * kWidth), aligned(4), may_alias));
using Floats =
    float __attribute__((vector_size(4 * kWidth), aligned(4), may_alias));

// The dot product of each lane's two 16-bit halves. Sums of these may wrap on
// their way, so they are unsigned.
Words DotPairs(Words a, Words b) {
#if defined(__AVX512BW__)
  return reinterpret_cast<Words>(_mm512_madd_epi16(
      reinterpret_cast<__m512i>(a), reinterpret_cast<__m512i>(b)));
#elif defined(__AVX2__)
  return reinterpret_cast<Words>(_mm256_madd_epi16(
      reinterpret_cast<__m256i>(a), reinterpret_cast<__m256i>(b)));
#elif defined(__SSE2__)
  return reinterpret_cast<Words>(_mm_madd_epi16(reinterpret_cast<__m128i>(a),
                                                reinterpret_cast<__m128i>(b)));
#else
  const auto high = [](Words pairs) {
    return reinterpret_cast<Words>(reinterpret_cast<Ints>(pairs) >> 16);
  };
  return high(a) * high(b) + high(a << 16) * high(b << 16);
#endif
}

// VNNI does both in one instruction. It is written out, as that needs no second
// copy of the AVX-512 kernels.
template <bool kHasVnni>
Words AddDotPairs(Words sums, Words a, Words b) {
#if defined(__AVX512BW__)
  if constexpr (kHasVnni) {
    auto added = reinterpret_cast<__m512i>(sums);
    asm("vpdpwssd %2, %1, %0" : "+v"(added) : "v"(a), "v"(b));
    return reinterpret_cast<Words>(added);
  }
#endif
  return sums + DotPairs(a, b);
}

// Writes the sums of two vectors of a tile's columns for kFrameTile frames.
template <bool kHasVnni>
void SumColumns(const int32_t* row, const int32_t* terms, size_t num_features,
                int32_t* out, size_t out_stride) {
  const auto load = [&](size_t vector) {
    return *reinterpret_cast<const Words*>(row + vector * kWidth);
  };
  Words sums[kFrameTile][2];
  for (auto& pair : sums) {
    pair[0] = load(0);
    pair[1] = load(1);
  }
  for (size_t feature = 0; feature < num_features; ++feature) {
    row += kFixedColumns;
    for (size_t frame = 0; frame < kFrameTile; ++frame) {
      const Words pairs = Words{} + static_cast<uint32_t>(
                                        terms[frame * num_features + feature]);
      sums[frame][0] = AddDotPairs<kHasVnni>(sums[frame][0], load(0), pairs);
      sums[frame][1] = AddDotPairs<kHasVnni>(sums[frame][1], load(1), pairs);
    }
  }
  for (size_t frame = 0; frame < kFrameTile; ++frame) {
    for (size_t vector = 0; vector < 2; ++vector)
      *reinterpret_cast<Words*>(out + frame * out_stride + vector * kWidth) =
          sums[frame][vector];
  }
}

Ints Larger(Ints a, Ints b) { return a > b ? a : b; }

// Adds up the likelihoods of each senone's densities. Shifting a logarithm into
// a float's exponent gives its power of two within 6%, and the best's exactly.
void MixColumns(const int32_t* sums, size_t num_columns, float scale,
                float* costs) {
  constexpr int kMantissaBits = 23;
  constexpr int32_t kBitsOfOne = 127 << kMantissaBits;
  constexpr int32_t kLeastCounted = 100 << kFixedSumBits;
  const auto load = [&](size_t column) {
    return *reinterpret_cast<const Ints*>(sums + column);
  };
  Ints best = load(0);
  for (size_t i = kFixedSenones; i < num_columns; i += kFixedSenones)
    best = Larger(best, load(i));
  const auto lowest =
      reinterpret_cast<Ints>(reinterpret_cast<Words>(best) - kLeastCounted);
  Floats total{};
  for (size_t i = 0; i < num_columns; i += kFixedSenones) {
    const Words below = reinterpret_cast<Words>(best) -
                        reinterpret_cast<Words>(Larger(load(i), lowest));
    total += reinterpret_cast<Floats>(
        kBitsOfOne - (below << (kMantissaBits - kFixedSumBits)));
  }
  Eigen::Array<float, kWidth, 1> totals;
  Eigen::Array<float, kWidth, 1> bests;
  *reinterpret_cast<Floats*>(totals.data()) = total;
  *reinterpret_cast<Floats*>(bests.data()) =
      __builtin_convertvector(best, Floats);
  Eigen::Map<Eigen::Array<float, kWidth, 1>>{costs} =
      -scale * (kNatsForEachUnit * bests + totals.log());
}

template <bool kHasVnni>
void ScoreFrameTile(const ScoringJob& job, const ScoringBlock& block,
                    size_t first_frame) {
  const int32_t* tile = job.fixed_gaussians + block.first_gaussian;
  const int32_t* terms = job.fixed_terms + first_frame * job.num_features;
  for (size_t first = 0; first < block.num_columns; first += kFixedColumns) {
    for (size_t column = 0; column < kFixedColumns; column += 2 * kWidth)
      SumColumns<kHasVnni>(tile + column, terms, job.num_features,
                           job.fixed_scratch + first + column,
                           block.num_columns);
    tile += (job.num_features + 1) * kFixedColumns;
  }
  for (size_t i = 0; i < kFrameTile && first_frame + i < job.num_frames; ++i) {
    float* costs =
        job.costs + (first_frame + i) * job.cost_stride + block.first_senone;
    for (size_t senone = 0; senone < kFixedSenones; senone += kWidth)
      MixColumns(job.fixed_scratch + i * block.num_columns + senone,
                 block.num_columns, job.fixed_scale, costs + senone);
  }
}

// Blocks are the outer loop, so that each is read from memory once a job.
template <bool kHasVnni>
__attribute__((flatten)) void ScoreBlocks(const ScoringJob& job) {
  for (size_t block = 0; block < job.num_blocks; ++block) {
    for (size_t frame = 0; frame < job.num_frames; frame += kFrameTile)
      ScoreFrameTile<kHasVnni>(job, job.blocks[block], frame);
  }
}

}  // namespace

void ScoreFixedPoint(const ScoringJob& job) {
#if defined(__AVX512BW__)
  if (__builtin_cpu_supports("avx512vnni")) return ScoreBlocks<true>(job);
#endif
  ScoreBlocks<false>(job);
}

}  // namespace lexivox::LEXIVOX_ISA
