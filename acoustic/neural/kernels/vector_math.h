#ifndef LEXIVOX_ACOUSTIC_NEURAL_KERNELS_VECTOR_MATH_H_
#define LEXIVOX_ACOUSTIC_NEURAL_KERNELS_VECTOR_MATH_H_

// Only Highway's headers are used. Its library, which would choose the
// instruction set, times the clock for milliseconds at every start.
#include <hwy/highway.h>

namespace lexivox::LEXIVOX_ISA {

// Loops over a tile must be unrolled, or its sums would live in memory.
#define LEXIVOX_UNROLLED _Pragma("GCC unroll 32")

namespace hn = hwy::HWY_NAMESPACE;

constexpr hn::ScalableTag<float> kFloats;
constexpr hn::ScalableTag<int32_t> kWords;
constexpr size_t kLanes = hn::MaxLanes(kFloats);
using Floats = hn::Vec<decltype(kFloats)>;
using Words = hn::Vec<decltype(kWords)>;

HWY_INLINE Floats Splat(float value) { return hn::Set(kFloats, value); }
HWY_INLINE Floats Read(const float* at) { return hn::LoadU(kFloats, at); }
HWY_INLINE void Write(Floats values, float* at) {
  hn::StoreU(values, kFloats, at);
}
HWY_INLINE float SumOf(Floats values) {
  return hn::GetLane(hn::SumOfLanes(kFloats, values));
}
HWY_INLINE float MostOf(Floats values) {
  return hn::GetLane(hn::MaxOfLanes(kFloats, values));
}

// To within 5e-6. Highway's Exp() is exact, and takes three times as long.
HWY_INLINE Floats PowerOfTwo(Floats exponent) {
  // The least keeps the result's square a normal number.
  exponent = hn::Max(exponent, Splat(-50));
  const Floats whole = hn::Round(exponent);
  const Floats rest = hn::Sub(exponent, whole);
  Floats power = hn::MulAdd(rest, Splat(0.00957010F), Splat(0.05591786F));
  power = hn::MulAdd(rest, power, Splat(0.24024745F));
  power = hn::MulAdd(rest, power, Splat(0.69312181F));
  power = hn::MulAdd(rest, power, Splat(0.99999926F));
  return hn::BitCast(kFloats,
                     hn::Add(hn::BitCast(kWords, power),
                             hn::ShiftLeft<23>(hn::NearestInt(whole))));
}

// x times the normal distribution's Φ(x), whose log odds are nearly an odd
// polynomial.
HWY_INLINE Floats Gelu(Floats x) {
  const Floats bounded = hn::Max(hn::Min(x, Splat(7)), Splat(-7));
  const Floats square = hn::Mul(bounded, bounded);
  Floats slope = hn::MulAdd(square, Splat(0.00101426F), Splat(-0.10677572F));
  slope = hn::MulAdd(square, slope, Splat(-2.30112134F));
  return hn::Div(x, hn::Add(Splat(1), PowerOfTwo(hn::Mul(bounded, slope))));
}

// Keeps a vector in a register. The compiler would otherwise load it again for
// each use, or regroup a chain of sums until they spill.
template <class Vector>
HWY_INLINE Vector Pinned(Vector vector) {
#ifdef __SSSE3__
  auto raw = vector.raw;
  asm volatile("" : "+v"(raw));
  return Vector{raw};
#else
  return vector;
#endif
}

// In each word, the products of the signed halves, added.
HWY_INLINE Words DotHalves(Words a, Words b) {
#if HWY_TARGET == HWY_SCALAR
  const auto lower = [](Words word) {
    return hn::ShiftRight<16>(hn::ShiftLeft<16>(word));
  };
  return hn::Add(hn::Mul(lower(a), lower(b)),
                 hn::Mul(hn::ShiftRight<16>(a), hn::ShiftRight<16>(b)));
#else
  const hn::ScalableTag<int16_t> halves;
  Words second = hn::Zero(kWords);
  const Words first = hn::ReorderWidenMulAccumulate(
      kWords, hn::BitCast(halves, a), hn::BitCast(halves, b), hn::Zero(kWords),
      second);
  return hn::RearrangeToOddPlusEven(first, second);
#endif
}

#ifdef __AVX512BF16__
HWY_INLINE Floats DotPairs(Floats sum, Floats a, Floats b) {
  return Floats{_mm512_dpbf16_ps(sum.raw, reinterpret_cast<__m512bh>(a.raw),
                                 reinterpret_cast<__m512bh>(b.raw))};
}
#endif

// DotBytes() adds to each word the products of its unsigned and signed bytes.
// Debian's Highway has no such products.
#if defined(__AVX512VNNI__)
HWY_INLINE Words DotBytes(Words sum, Words inputs, Words weights) {
  return Words{_mm512_dpbusd_epi32(sum.raw, inputs.raw, weights.raw)};
}
#elif defined(__AVXVNNI__)
HWY_INLINE Words DotBytes(Words sum, Words inputs, Words weights) {
  return Words{_mm256_dpbusd_avx_epi32(sum.raw, inputs.raw, weights.raw)};
}
#elif defined(__SSSE3__)
// In place of that, sums in halves; see kWordsInRun.
#define LEXIVOX_SUMS_RUNS
HWY_INLINE Words StartRun(Words /*zero*/, Words inputs, Words weights) {
#ifdef __AVX2__
  return Pinned(Words{_mm256_maddubs_epi16(inputs.raw, weights.raw)});
#else
  return Pinned(Words{_mm_maddubs_epi16(inputs.raw, weights.raw)});
#endif
}
HWY_INLINE Words ExtendRun(Words run, Words inputs, Words weights) {
  const hn::ScalableTag<int16_t> halves;
  return Pinned(hn::BitCast(
      kWords, hn::Add(hn::BitCast(halves, run),
                      hn::BitCast(halves, StartRun(run, inputs, weights)))));
}
HWY_INLINE Words WidenRun(Words run) {
  return DotHalves(run, hn::Set(kWords, 0x00010001));
}
#elif defined(__ARM_NEON)
// ARM multiplies only bytes of one kind, so the inputs are made signed by
// taking this from each.
#define LEXIVOX_INPUT_SHIFT 128

// Adds four words of a row times the same four of each column.
HWY_INLINE Words DotRun(Words sum, const int32_t* row, const Words* weights) {
  const int8x16_t inputs =
      vreinterpretq_s8_s32(vld1q_s32(row)) ^ vdupq_n_s8(INT8_MIN);
  const auto weight = [&](int word) {
    return vreinterpretq_s8_s32(weights[word].raw);
  };
#ifdef __ARM_FEATURE_DOTPROD
  int32x4_t all = vdotq_laneq_s32(sum.raw, weight(0), inputs, 0);
  all = vdotq_laneq_s32(all, weight(1), inputs, 1);
  all = vdotq_laneq_s32(all, weight(2), inputs, 2);
  return Words{vdotq_laneq_s32(all, weight(3), inputs, 3)};
#else
  // In halves; see kWordsInRun.
  const int32x4_t words = vreinterpretq_s32_s8(inputs);
  const auto input = [&](int word) {
    return vreinterpretq_s8_s32(vdupq_n_s32(words[word]));
  };
  int16x8_t low = vmull_s8(vget_low_s8(weight(0)), vget_low_s8(input(0)));
  int16x8_t high = vmull_high_s8(weight(0), input(0));
  LEXIVOX_UNROLLED
  for (int word = 1; word < 4; ++word) {
    low = vmlal_s8(low, vget_low_s8(weight(word)), vget_low_s8(input(word)));
    high = vmlal_high_s8(high, weight(word), input(word));
  }
  return Words{vpadalq_s16(sum.raw, vpaddq_s16(low, high))};
#endif
}
#else
// A weight keeps its sign in the upper byte of a half, at 256 times its value.
HWY_INLINE Words DotBytes(Words sum, Words inputs, Words weights) {
  const Words lower = hn::Set(kWords, 0x00FF00FF);
  const Words even = DotHalves(hn::And(lower, inputs),
                               hn::ShiftLeft<8>(hn::And(lower, weights)));
  const Words odd = DotHalves(hn::And(lower, hn::ShiftRight<8>(inputs)),
                              hn::AndNot(lower, weights));
  return hn::Add(sum, hn::ShiftRight<8>(hn::Add(even, odd)));
}
#endif

}  // namespace lexivox::LEXIVOX_ISA

#endif  // LEXIVOX_ACOUSTIC_NEURAL_KERNELS_VECTOR_MATH_H_
