#ifndef LEXIVOX_FRONTEND_CEPSTRAL_MEAN_H_
#define LEXIVOX_FRONTEND_CEPSTRAL_MEAN_H_

#include <Eigen/Core>

#include "frontend/frontend_config.h"

namespace lexivox {

// A running mean of cepstra that slowly forgets.
class CepstralMean {
 public:
  explicit CepstralMean(const FrontendConfig& config);

  void Add(const Eigen::VectorXf& cepstrum);
  // Zero for a model that wants no mean subtracted.
  Eigen::VectorXf Value() const;

 private:
  bool is_enabled_;
  Eigen::VectorXf prior_;
  Eigen::VectorXf sum_;
  float count_ = 0;
};

}  // namespace lexivox

#endif  // LEXIVOX_FRONTEND_CEPSTRAL_MEAN_H_
