#ifndef LEXIVOX_FRONTEND_FEATURES_POWER_SPECTRUM_H_
#define LEXIVOX_FRONTEND_FEATURES_POWER_SPECTRUM_H_

#include <Eigen/Core>

namespace lexivox {

// The squared magnitudes of a real signal's Fourier transform. It is written
// here because Eigen's FFT, which is not vectorized, took a tenth of the fast
// preset's time.
class PowerSpectrum {
 public:
  // `size` is a power of two, at least kLeastFftSize.
  explicit PowerSpectrum(Eigen::Index size);

  // Returns size / 2 bins, valid until the next call.
  const Eigen::ArrayXf& Of(const Eigen::ArrayXf& samples);

 private:
  // The real parts, and the imaginary ones.
  using Complexes = Eigen::ArrayX2f;

  void JoinRuns(Eigen::Index length);
  void JoinLanes();

  Complexes roots_;          // e^(-2πik / size)
  Complexes lane_roots_[2];  // The same for a quarter and a half of the size.
  Complexes values_;
  Complexes next_values_;
  Eigen::ArrayXf power_;
};

}  // namespace lexivox

#endif  // LEXIVOX_FRONTEND_FEATURES_POWER_SPECTRUM_H_
