#ifndef LEXIVOX_FRONTEND_FEATURES_FILTER_BANK_H_
#define LEXIVOX_FRONTEND_FEATURES_FILTER_BANK_H_

#include <Eigen/Core>
#include <vector>

#include "frontend/features/frontend_config.h"

namespace lexivox {

// Triangular filters over a power spectrum, evenly spaced on the mel scale.
class FilterBank {
 public:
  explicit FilterBank(const MfccConfig& config);

  void Apply(const Eigen::ArrayXf& power, Eigen::ArrayXf* energies) const;

  Eigen::Index NumCentredBelow(double hz) const;

 private:
  struct Filter {
    double centre_hz;
    Eigen::Index first_bin;
    Eigen::ArrayXf weights;
  };

  std::vector<Filter> filters_;
};

// The cosine transform with the lifter folded in: cepstra by filters.
Eigen::MatrixXf CepstralMatrix(const MfccConfig& config);

}  // namespace lexivox

#endif  // LEXIVOX_FRONTEND_FEATURES_FILTER_BANK_H_
