#include "frontend/features/power_spectrum.h"

#include <cmath>

namespace lexivox {
namespace {

constexpr Eigen::Index kFftLanes = 4;

// The first half of the roots of unity of this order.
Eigen::ArrayX2f RootsOfUnity(Eigen::Index order) {
  const Eigen::ArrayXd angles =
      Eigen::ArrayXd::LinSpaced(order + 1, 0, -2 * M_PI).head(order / 2);
  Eigen::ArrayX2f roots(order / 2, 2);
  roots << angles.cos().cast<float>(), angles.sin().cast<float>();
  return roots;
}

struct ComplexLanes {
  Eigen::Array4f real;
  Eigen::Array4f imaginary;
};

ComplexLanes LanesAt(const Eigen::ArrayX2f& values, Eigen::Index first) {
  return {values.col(0).segment<kFftLanes>(first),
          values.col(1).segment<kFftLanes>(first)};
}

// Writes a + root·b at `sum`, and a - root·b at `difference`.
EIGEN_ALWAYS_INLINE void Butterfly(const ComplexLanes& a, const ComplexLanes& b,
                                   const ComplexLanes& root, Eigen::Index sum,
                                   Eigen::Index difference,
                                   Eigen::ArrayX2f* out) {
  const Eigen::Array4f real = root.real * b.real - root.imaginary * b.imaginary;
  const Eigen::Array4f imaginary =
      root.real * b.imaginary + root.imaginary * b.real;
  float* const reals = out->data();
  float* const imaginaries = reals + out->rows();
  Eigen::Array4f::Map(reals + sum) = a.real + real;
  Eigen::Array4f::Map(imaginaries + sum) = a.imaginary + imaginary;
  Eigen::Array4f::Map(reals + difference) = a.real - real;
  Eigen::Array4f::Map(imaginaries + difference) = a.imaginary - imaginary;
}

}  // namespace

PowerSpectrum::PowerSpectrum(Eigen::Index size)
    : roots_(RootsOfUnity(size)),
      lane_roots_{RootsOfUnity(size / 4), RootsOfUnity(size / 2)},
      values_(size / 2, 2),
      next_values_(size / 2, 2),
      power_(size / 2) {}

// A step of Stockham's FFT. Before it, run k holds bin k of the transforms of
// 2·`length` interleaved parts of the signal.
void PowerSpectrum::JoinRuns(Eigen::Index length) {
  const Eigen::Index half = values_.rows() / 2;
  for (Eigen::Index run = 0; run < half; run += length) {
    const ComplexLanes root{Eigen::Array4f::Constant(roots_(2 * run, 0)),
                            Eigen::Array4f::Constant(roots_(2 * run, 1))};
    for (Eigen::Index i = run; i < run + length; i += kFftLanes)
      Butterfly(LanesAt(values_, run + i), LanesAt(values_, run + i + length),
                root, i, half + i, &next_values_);
  }
  values_.swap(next_values_);
}

// The last two steps, whose runs are too short for a vector, go along the bins
// instead.
void PowerSpectrum::JoinLanes() {
  const Eigen::Index bins = values_.rows() / kFftLanes;
  for (Eigen::Index part = 0; part < 2; ++part)
    Eigen::ArrayX4f::Map(&next_values_(0, part), bins, kFftLanes) =
        Eigen::Array4Xf::Map(&values_(0, part), kFftLanes, bins).transpose();
  for (Eigen::Index part = 0; part < 2; ++part) {
    for (Eigen::Index i = 0; i < bins; i += kFftLanes)
      Butterfly(LanesAt(next_values_, part * bins + i),
                LanesAt(next_values_, (part + 2) * bins + i),
                LanesAt(lane_roots_[0], i), 2 * part * bins + i,
                (2 * part + 1) * bins + i, &values_);
  }
  for (Eigen::Index i = 0; i < 2 * bins; i += kFftLanes)
    Butterfly(LanesAt(values_, i), LanesAt(values_, 2 * bins + i),
              LanesAt(lane_roots_[1], i), i, 2 * bins + i, &next_values_);
  values_.swap(next_values_);
}

// The even and the odd samples are transformed as one complex signal, and told
// apart by their symmetry.
const Eigen::ArrayXf& PowerSpectrum::Of(const Eigen::ArrayXf& samples) {
  const Eigen::Index size = values_.rows();
  values_ = Eigen::Array2Xf::Map(samples.data(), 2, size).transpose();
  for (Eigen::Index length = size / 2; length >= kFftLanes; length /= 2)
    JoinRuns(length);
  JoinLanes();
  Complexes& mirrored = next_values_;
  mirrored.row(0) = values_.row(0);
  mirrored.bottomRows(size - 1) =
      values_.bottomRows(size - 1).colwise().reverse();
  const auto odd_real = values_.col(1) + mirrored.col(1);
  const auto odd_imaginary = mirrored.col(0) - values_.col(0);
  power_ = 0.25F * ((values_.col(0) + mirrored.col(0) +
                     roots_.col(0) * odd_real - roots_.col(1) * odd_imaginary)
                        .square() +
                    (values_.col(1) - mirrored.col(1) +
                     roots_.col(0) * odd_imaginary + roots_.col(1) * odd_real)
                        .square());
  return power_;
}

}  // namespace lexivox
