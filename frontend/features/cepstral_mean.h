#ifndef LEXIVOX_FRONTEND_FEATURES_CEPSTRAL_MEAN_H_
#define LEXIVOX_FRONTEND_FEATURES_CEPSTRAL_MEAN_H_

#include <Eigen/Core>

#include "frontend/features/frontend_config.h"

namespace lexivox {

// A cepstrum becomes (cepstrum - mean) * scale.
struct Normalization {
  Eigen::VectorXf mean;
  Eigen::VectorXf scale;
};

// The running mean and variance of cepstra, which slowly forget.
class CepstralMean {
 public:
  CepstralMean() = default;
  explicit CepstralMean(const FrontendConfig& config);

  void Add(const Eigen::VectorXf& cepstrum);
  // Changes only what the model wants changed.
  Normalization Value() const;

  Eigen::VectorXf sum;
  Eigen::VectorXf sum_of_squares;
  float count = 0;

 private:
  bool subtracts_mean_ = false;
  bool normalizes_variance_ = false;
  Eigen::VectorXf prior_;
};

}  // namespace lexivox

#endif  // LEXIVOX_FRONTEND_FEATURES_CEPSTRAL_MEAN_H_
