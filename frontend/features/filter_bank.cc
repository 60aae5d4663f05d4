#include "frontend/features/filter_bank.h"

#include <algorithm>
#include <cmath>

namespace lexivox {
namespace {

double HzToMel(double hz) { return 2595 * std::log10(1 + hz / 700); }
double MelToHz(double mel) { return 700 * (std::pow(10, mel / 2595) - 1); }

double TransformScale(const MfccConfig& config, int cepstrum, int filter) {
  const double size = config.num_filters;
  if (config.transform == CepstralTransform::kLegacy)
    return (filter == 0 ? 0.5 : 1.0) / size;
  const bool is_orthonormal_mean =
      cepstrum == 0 && config.transform == CepstralTransform::kDct;
  return std::sqrt((is_orthonormal_mean ? 1 : 2) / size);
}

}  // namespace

FilterBank::FilterBank(const MfccConfig& config) {
  const double bin_hz =
      static_cast<double>(config.sample_rate_hz) / config.fft_size;
  const double low_mel = HzToMel(config.low_hz);
  const double step_mel =
      (HzToMel(config.high_hz) - low_mel) / (config.num_filters + 1);
  const auto corner_hz = [&](int index) {
    const double hz = MelToHz(low_mel + index * step_mel);
    return config.round_filters ? std::round(hz / bin_hz) * bin_hz : hz;
  };
  const auto scaled = [&](double hz) {
    return config.style == MfccStyle::kKaldi ? HzToMel(hz) : hz;
  };
  for (int i = 0; i < config.num_filters; ++i) {
    const double left = corner_hz(i);
    const double centre = corner_hz(i + 1);
    const double right = corner_hz(i + 2);
    const int end_bin = std::min(static_cast<int>(std::ceil(right / bin_hz)),
                                 config.fft_size / 2);
    const int first_bin =
        std::min(static_cast<int>(left / bin_hz) + 1, end_bin);
    Filter filter{centre, first_bin, Eigen::ArrayXf(end_bin - first_bin)};
    for (int bin = first_bin; bin < end_bin; ++bin) {
      const double here = scaled(bin * bin_hz);
      const double height =
          here < scaled(centre)
              ? (here - scaled(left)) / (scaled(centre) - scaled(left))
              : (scaled(right) - here) / (scaled(right) - scaled(centre));
      filter.weights[bin - first_bin] = static_cast<float>(
          config.unit_area ? height * 2 / (right - left) : height);
    }
    filters_.push_back(std::move(filter));
  }
}

void FilterBank::Apply(const Eigen::ArrayXf& power,
                       Eigen::ArrayXf* energies) const {
  energies->resize(static_cast<Eigen::Index>(filters_.size()));
  float* energy = energies->data();
  for (const Filter& filter : filters_) {
    *energy++ = (power.segment(filter.first_bin, filter.weights.size()) *
                 filter.weights)
                    .sum();
  }
}

Eigen::Index FilterBank::NumCentredBelow(double hz) const {
  return std::count_if(
      filters_.begin(), filters_.end(),
      [hz](const Filter& filter) { return filter.centre_hz < hz; });
}

Eigen::MatrixXf CepstralMatrix(const MfccConfig& config) {
  Eigen::MatrixXf matrix(config.num_cepstra, config.num_filters);
  for (int i = 0; i < config.num_cepstra; ++i) {
    const double lifter =
        config.lifter == 0
            ? 1
            : 1 + config.lifter / 2.0 * std::sin(M_PI * i / config.lifter);
    for (int j = 0; j < config.num_filters; ++j) {
      matrix(i, j) = static_cast<float>(
          lifter * TransformScale(config, i, j) *
          std::cos(M_PI * i * (j + 0.5) / config.num_filters));
    }
  }
  return matrix;
}

}  // namespace lexivox
