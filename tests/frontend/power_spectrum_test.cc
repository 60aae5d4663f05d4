#include "frontend/features/power_spectrum.h"

#include <gtest/gtest.h>

#include <complex>

#include "frontend/features/frontend_config.h"
#include "tests/support/random_models.h"

namespace lexivox {
namespace {

TEST(PowerSpectra, MatchTheDefinitionOfTheTransformAtEverySize) {
  Random random(1);
  for (int size = kLeastFftSize; size <= 1024; size *= 2) {
    Eigen::ArrayXf samples(size);
    for (float& sample : samples) sample = random.Real(-1, 1);
    PowerSpectrum spectrum(size);
    spectrum.Of(Eigen::ArrayXf::Ones(size));
    const Eigen::ArrayXf& power = spectrum.Of(samples);
    ASSERT_EQ(power.size(), size / 2);
    for (int bin = 0; bin < size / 2; ++bin) {
      std::complex<double> sum;
      for (int i = 0; i < size; ++i)
        sum += double{samples[i]} * std::polar(1.0, -2 * M_PI * bin * i / size);
      ASSERT_NEAR(power[bin], std::norm(sum), 1e-5 * size)
          << size << " " << bin;
    }
  }
}

}  // namespace
}  // namespace lexivox
