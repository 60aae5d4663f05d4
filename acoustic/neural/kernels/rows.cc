#include <algorithm>
#include <cmath>

#include "acoustic/neural/kernels/steps.h"
#include "acoustic/neural/kernels/vector_math.h"

namespace lexivox::LEXIVOX_ISA {
namespace {

// A row of zeros still has a scale to divide by.
constexpr float kLeastScale = 1e-20F;

// Over a row's vectors, in two chains so that neither waits for its last step.
template <class Step>
HWY_INLINE void Fold(const float* row, size_t size, const Step& step,
                     Floats* even, Floats* odd) {
  size_t i = 0;
  for (; i + 2 * kLanes <= size; i += 2 * kLanes) {
    *even = step(*even, Read(row + i));
    *odd = step(*odd, Read(row + i + kLanes));
  }
  if (i < size) *even = step(*even, Read(row + i));
}

HWY_INLINE float SumOfSquares(const float* row, size_t size, float centre) {
  Floats even = Splat(0);
  Floats odd = even;
  Fold(
      row, size,
      [centre](Floats sum, Floats value) {
        const Floats away = hn::Sub(value, Splat(centre));
        return hn::MulAdd(away, away, sum);
      },
      &even, &odd);
  return SumOf(hn::Add(even, odd));
}

// With the sign -1, it is minus the least.
HWY_INLINE float Most(const float* row, size_t size, float sign) {
  Floats even = Splat(-HUGE_VALF);
  Floats odd = even;
  Fold(
      row, size,
      [sign](Floats most, Floats value) {
        return hn::Max(most, hn::Mul(value, Splat(sign)));
      },
      &even, &odd);
  return MostOf(hn::Max(even, odd));
}

void RoundRows(Grid<const float> values, int32_t* words, float* scales,
               float* floors) {
  const size_t size = values.num_columns;
  const hn::Rebind<uint8_t, decltype(kWords)> bytes;
  for (size_t i = 0; i < values.num_rows; ++i) {
    const float above = std::max(Most(values.row(i), size, 1), 0.0F);
    const float below = std::max(Most(values.row(i), size, -1), 0.0F);
    const float scale = (above + below) / UINT8_MAX + kLeastScale;
    // Zero is the commonest value, so it must be exact.
    const float zero = std::nearbyint(below / scale);
    scales[i] = scale;
    floors[i] = -zero * scale;
    const float* const row = values.row(i);
    auto* const rounded = reinterpret_cast<uint8_t*>(words) + i * size;
    for (size_t at = 0; at < size; at += kLanes) {
      const Floats steps =
          hn::MulAdd(Read(row + at), Splat(1 / scale), Splat(zero));
      hn::StoreU(hn::DemoteTo(bytes, hn::NearestInt(steps)), bytes,
                 rounded + at);
    }
  }
}

void PairUp(Grid<const float> firsts, Grid<const float> seconds,
            Grid<float> pairs) {
  const hn::RebindToUnsigned<decltype(kWords)> bits;
  const auto rounded = [&](const float* at) {
    return hn::ShiftRight<16>(
        hn::Add(hn::BitCast(bits, Read(at)), hn::Set(bits, 0x8000)));
  };
  for (size_t row = 0; row < pairs.num_rows; ++row) {
    const float* const first = firsts.row(row);
    const float* const second = seconds.row(row);
    float* const pair = pairs.row(row);
    for (size_t i = 0; i < pairs.num_columns; i += kLanes)
      Write(
          hn::BitCast(kFloats, hn::Or(rounded(first + i),
                                      hn::ShiftLeft<16>(rounded(second + i)))),
          pair + i);
  }
}

void NormalizeRows(Grid<const float> values, const float* gains,
                   const float* biases, Grid<float> normalized) {
  const size_t size = values.num_columns;
  const auto count = static_cast<float>(size);
  for (size_t row = 0; row < values.num_rows; ++row) {
    const float* const from = values.row(row);
    Floats even = Splat(0);
    Floats odd = even;
    Fold(
        from, size,
        [](Floats sum, Floats value) { return hn::Add(sum, value); }, &even,
        &odd);
    const float mean = SumOf(hn::Add(even, odd)) / count;
    const float scale =
        1 / std::sqrt(SumOfSquares(from, size, mean) / count + kNormEpsilon);
    for (size_t i = 0; i < size; i += kLanes) {
      Floats value =
          hn::Mul(hn::Sub(Read(from + i), Splat(mean)), Splat(scale));
      if (gains != nullptr)
        value = hn::MulAdd(value, Read(gains + i), Read(biases + i));
      Write(value, normalized.row(row) + i);
    }
  }
}

void SoftmaxRows(Grid<float> values) {
  const size_t size = values.num_columns;
  const auto bits_of_nat = static_cast<float>(M_LOG2E);
  for (size_t index = 0; index < values.num_rows; ++index) {
    float* const row = values.row(index);
    const Floats most = Splat(Most(row, size, 1));
    Floats sum = Splat(0);
    for (size_t i = 0; i < size; i += kLanes) {
      const Floats power =
          PowerOfTwo(hn::Mul(hn::Sub(Read(row + i), most), Splat(bits_of_nat)));
      Write(power, row + i);
      sum = hn::Add(sum, power);
    }
    const Floats share = Splat(1 / SumOf(sum));
    for (size_t i = 0; i < size; i += kLanes)
      Write(hn::Mul(Read(row + i), share), row + i);
  }
}

void GeluRows(Grid<float> values) {
  for (size_t index = 0; index < values.num_rows; ++index) {
    float* const row = values.row(index);
    for (size_t i = 0; i < values.num_columns; i += kLanes)
      Write(Gelu(Read(row + i)), row + i);
  }
}

#ifdef __AVX512BF16__
constexpr auto kMultiplyPairs = MultiplyPairs;
#else
constexpr auto kMultiplyPairs = nullptr;
#endif

}  // namespace
}  // namespace lexivox::LEXIVOX_ISA

namespace lexivox {

const NetworkKernel LEXIVOX_KERNEL = {LEXIVOX_ISA_NAME,
                                      LEXIVOX_ISA::RoundRows,
                                      LEXIVOX_ISA::MultiplyBytes,
                                      LEXIVOX_ISA::MultiplyFloats,
                                      LEXIVOX_ISA::kMultiplyPairs,
                                      LEXIVOX_ISA::PairUp,
                                      LEXIVOX_ISA::NormalizeRows,
                                      LEXIVOX_ISA::SoftmaxRows,
                                      LEXIVOX_ISA::GeluRows};

}  // namespace lexivox
