// Scores continuous mixtures with 16-bit dot products, which take half the time
// and memory of floats.

#include <Eigen/Core>

#ifdef __SSE2__
#include <immintrin.h>
#elif defined(__ARM_NEON)
#include <arm_neon.h>
#endif

#include "acoustic/gmm/scoring/kernel_parts.h"

namespace lexivox::LEXIVOX_ISA {
namespace {

#if defined(__AVX512BW__)
constexpr size_t kWidth = 16;
#elif defined(__AVX2__)
constexpr size_t kWidth = 8;
#else
constexpr size_t kWidth = 4;
#endif

// The model comes from far memory, and should not displace the search's data.
constexpr size_t kPrefetchWords = 2048;
constexpr size_t kLineWords = 16;

constexpr float kNatsForEachUnit = 0.69314718F / (1 << kFixedSumBits);

template <size_t kLanes>
struct Vectors {
  // GCC drops a dependent attribute from an alias, but not from a typedef.
  // NOLINTBEGIN(modernize-use-using)
  typedef int32_t Ints
      __attribute__((vector_size(4 * kLanes), aligned(4), may_alias));
  typedef uint32_t Words
      __attribute__((vector_size(4 * kLanes), aligned(4), may_alias));
  typedef float Floats
      __attribute__((vector_size(4 * kLanes), aligned(4), may_alias));
  // NOLINTEND(modernize-use-using)
};

// The lanes that a senone's frames take.
constexpr size_t kFrameWidth = kWidth < kSenoneFrames ? kWidth : kSenoneFrames;

using Words = Vectors<kWidth>::Words;

#ifdef __ARM_NEON
// Sums of the dot products of each lane's two 16-bit halves. NEON multiplies
// and adds in one step only half by half, so the halves meet at the end.
template <size_t kLanes, bool kHasVnni = false>
class PairSums {
 public:
  void Start(Words first) {
    const auto lanes = reinterpret_cast<int32x4_t>(first);
    low_ = vzip1q_s32(lanes, int32x4_t{});
    high_ = vzip2q_s32(lanes, int32x4_t{});
  }
  void Add(Words a, Words b) {
    const auto left = reinterpret_cast<int16x8_t>(a);
    const auto right = reinterpret_cast<int16x8_t>(b);
    low_ = vmlal_s16(low_, vget_low_s16(left), vget_low_s16(right));
    high_ = vmlal_high_s16(high_, left, right);
  }
  Words Total() const {
    return reinterpret_cast<Words>(vpaddq_s32(low_, high_));
  }

 private:
  int32x4_t low_;
  int32x4_t high_;
};
#else
// The dot product of each lane's two 16-bit halves. Sums of these may wrap on
// their way, so they are unsigned.
#if defined(__AVX512BW__)
Words DotPairs(Words a, Words b) {
  return reinterpret_cast<Words>(_mm512_madd_epi16(
      reinterpret_cast<__m512i>(a), reinterpret_cast<__m512i>(b)));
}
#endif

Vectors<kFrameWidth>::Words DotPairs(Vectors<kFrameWidth>::Words a,
                                     Vectors<kFrameWidth>::Words b) {
  using Result = Vectors<kFrameWidth>::Words;
#if defined(__AVX2__)
  return reinterpret_cast<Result>(_mm256_madd_epi16(
      reinterpret_cast<__m256i>(a), reinterpret_cast<__m256i>(b)));
#elif defined(__SSE2__)
  return reinterpret_cast<Result>(_mm_madd_epi16(reinterpret_cast<__m128i>(a),
                                                 reinterpret_cast<__m128i>(b)));
#else
  const auto high = [](Result pairs) {
    return reinterpret_cast<Result>(
        reinterpret_cast<Vectors<kFrameWidth>::Ints>(pairs) >> 16);
  };
  return high(a) * high(b) + high(a << 16) * high(b << 16);
#endif
}

template <size_t kLanes, bool kHasVnni = false>
class PairSums {
 public:
  using Vector = typename Vectors<kLanes>::Words;

  void Start(Vector first) { sums_ = first; }
  // VNNI does both in one instruction. It is written out, as that needs no
  // second copy of the AVX-512 kernels.
  void Add(Vector a, Vector b) {
#if defined(__AVX512BW__)
    if constexpr (kHasVnni) {
      auto added = reinterpret_cast<__m512i>(sums_);
      asm("vpdpwssd %2, %1, %0" : "+v"(added) : "v"(a), "v"(b));
      sums_ = reinterpret_cast<Vector>(added);
      return;
    }
#endif
    sums_ += DotPairs(a, b);
  }
  Vector Total() const { return sums_; }

 private:
  Vector sums_;
};
#endif

// Writes the sums of two vectors of a tile's columns for kFrames frames.
template <bool kHasVnni, size_t kFrames>
void SumColumns(const int32_t* row, const int32_t* terms, size_t num_features,
                int32_t* out, size_t out_stride) {
  const auto load = [&](size_t vector) {
    return *reinterpret_cast<const Words*>(row + vector * kWidth);
  };
  PairSums<kWidth, kHasVnni> sums[kFrames][2];
  for (auto& pair : sums) {
    pair[0].Start(load(0));
    pair[1].Start(load(1));
  }
  for (size_t feature = 0; feature < num_features; ++feature) {
    row += kFixedColumns;
    for (size_t line = 0; line < 2 * kWidth; line += kLineWords)
      __builtin_prefetch(row + kPrefetchWords + line, 0, 0);
    for (size_t frame = 0; frame < kFrames; ++frame) {
      const Words pairs = Words{} + static_cast<uint32_t>(
                                        terms[frame * num_features + feature]);
      sums[frame][0].Add(load(0), pairs);
      sums[frame][1].Add(load(1), pairs);
    }
  }
  for (size_t frame = 0; frame < kFrames; ++frame) {
    for (size_t vector = 0; vector < 2; ++vector)
      *reinterpret_cast<Words*>(out + frame * out_stride + vector * kWidth) =
          sums[frame][vector].Total();
  }
}

// Adds up the likelihoods of each lane's densities, whose sums are `step`
// apart. Shifting a logarithm into a float's exponent gives its power of two
// within 6%, and the best's exactly.
template <size_t kLanes, bool kTakesBest = false>
void MixLanes(const int32_t* sums, size_t size, size_t step, float scale,
              float* costs) {
  using Ints = typename Vectors<kLanes>::Ints;
  using Bits = typename Vectors<kLanes>::Words;
  using Floats = typename Vectors<kLanes>::Floats;
  constexpr int kMantissaBits = 23;
  constexpr int32_t kBitsOfOne = 127 << kMantissaBits;
  constexpr int32_t kLeastCounted = 100 << kFixedSumBits;
  const auto at_least = [&](size_t i, Ints least) {
    const Ints sum = *reinterpret_cast<const Ints*>(sums + i);
    return sum > least ? sum : least;
  };
  Ints best = *reinterpret_cast<const Ints*>(sums);
  for (size_t i = step; i < size; i += step) best = at_least(i, best);
  if constexpr (kTakesBest) {
    *reinterpret_cast<Floats*>(costs) =
        -scale * kNatsForEachUnit * __builtin_convertvector(best, Floats);
    return;
  }
  const auto lowest =
      reinterpret_cast<Ints>(reinterpret_cast<Bits>(best) - kLeastCounted);
  Floats total{};
  for (size_t i = 0; i < size; i += step) {
    const Bits below = reinterpret_cast<Bits>(best) -
                       reinterpret_cast<Bits>(at_least(i, lowest));
    total += reinterpret_cast<Floats>(
        kBitsOfOne - (below << (kMantissaBits - kFixedSumBits)));
  }
  Eigen::Array<float, kLanes, 1> totals;
  Eigen::Array<float, kLanes, 1> bests;
  *reinterpret_cast<Floats*>(totals.data()) = total;
  *reinterpret_cast<Floats*>(bests.data()) =
      __builtin_convertvector(best, Floats);
  Eigen::Map<Eigen::Array<float, kLanes, 1>>{costs} =
      -scale * (kNatsForEachUnit * bests + totals.log());
}

template <bool kHasVnni, size_t kFrames>
void ScoreFrameTile(const ScoringJob& job, const ScoringBlock& block,
                    size_t first_frame) {
  const int32_t* tile = job.fixed_gaussians + block.first_gaussian;
  const int32_t* terms = job.fixed_terms + first_frame * job.num_features;
  for (size_t first = 0; first < block.num_columns; first += kFixedColumns) {
    for (size_t column = 0; column < kFixedColumns; column += 2 * kWidth)
      SumColumns<kHasVnni, kFrames>(tile + column, terms, job.num_features,
                                    job.fixed_scratch + first + column,
                                    block.num_columns);
    tile += (job.num_features + 1) * kFixedColumns;
  }
  for (size_t i = 0; i < kFrames && first_frame + i < job.num_frames; ++i) {
    float* costs =
        job.costs + (first_frame + i) * job.cost_stride + block.first_senone;
    for (size_t senone = 0; senone < kFixedSenones; senone += kWidth) {
      const int32_t* sums = job.fixed_scratch + i * block.num_columns + senone;
      if (job.is_outline) {
        MixLanes<kWidth, true>(sums, block.num_columns, kFixedSenones,
                               job.fixed_scale, costs + senone);
      } else {
        MixLanes<kWidth>(sums, block.num_columns, kFixedSenones,
                         job.fixed_scale, costs + senone);
      }
    }
  }
}

// Blocks are the outer loop, so that each is read from memory once a job.
template <bool kHasVnni>
__attribute__((flatten)) void ScoreBlocks(const ScoringJob& job) {
  for (size_t block = 0; block < job.num_blocks; ++block) {
    size_t frame = 0;
    // Only AVX-512 has the registers for two tiles of frames.
    for (; kWidth == 16 && frame + kFrameTile < job.num_frames;
         frame += size_t{2} * kFrameTile)
      ScoreFrameTile<kHasVnni, size_t{2} * kFrameTile>(job, job.blocks[block],
                                                       frame);
    for (; frame < job.num_frames; frame += kFrameTile)
      ScoreFrameTile<kHasVnni, kFrameTile>(job, job.blocks[block], frame);
  }
}

// Writes the sums of kDensities densities for kFrameWidth frames.
template <size_t kDensities>
void SumDensities(const SenoneJob& job, const int32_t* density,
                  const int32_t* terms, int32_t* out) {
  using Frames = Vectors<kFrameWidth>::Words;
  const size_t size = job.num_features + 1;
  const auto word = [&](size_t i, size_t row) {
    return Frames{} + static_cast<uint32_t>(density[i * size + row]);
  };
  PairSums<kFrameWidth> sums[kDensities];
  for (size_t i = 0; i < kDensities; ++i) sums[i].Start(word(i, 0));
  for (size_t row = 1; row < size; ++row, terms += job.term_stride) {
    const Frames pairs = *reinterpret_cast<const Frames*>(terms);
    for (size_t i = 0; i < kDensities; ++i) sums[i].Add(word(i, row), pairs);
  }
  for (size_t i = 0; i < kDensities; ++i)
    *reinterpret_cast<Frames*>(out + i * kFrameWidth) = sums[i].Total();
}

void PrefetchDensities(const int32_t* first, size_t num_words) {
  for (size_t i = 0; i < num_words; i += kLineWords)
    __builtin_prefetch(first + i);
}

}  // namespace

__attribute__((flatten)) void ScoreSenones(const SenoneJob& job) {
  const size_t size = job.num_features + 1;
  const auto densities_of = [&](size_t i) {
    return job.densities + job.first_densities[job.senones[i]] * size;
  };
  for (size_t i = 0; i < job.num_senones; ++i) {
    const int32_t* first = densities_of(i);
    const int32_t* coming = densities_of(i + 1 < job.num_senones ? i + 1 : i);
    const size_t count = job.first_densities[job.senones[i] + 1] -
                         job.first_densities[job.senones[i]];
    for (size_t frame = 0; frame < kSenoneFrames; frame += kFrameWidth) {
      size_t done = 0;
      for (; done + 4 <= count; done += 4) {
        PrefetchDensities(coming + done * size, 4 * size);
        SumDensities<4>(job, first + done * size, job.terms + frame,
                        job.scratch + done * kFrameWidth);
      }
      if (done < count)
        SumDensities<2>(job, first + done * size, job.terms + frame,
                        job.scratch + done * kFrameWidth);
      MixLanes<kFrameWidth>(job.scratch, count * kFrameWidth, kFrameWidth,
                            job.scale, job.costs + i * kSenoneFrames + frame);
    }
  }
}

void ScoreFixedPoint(const ScoringJob& job) {
#if defined(__AVX512BW__)
  if (__builtin_cpu_supports("avx512vnni")) return ScoreBlocks<true>(job);
#endif
  ScoreBlocks<false>(job);
}

}  // namespace lexivox::LEXIVOX_ISA
