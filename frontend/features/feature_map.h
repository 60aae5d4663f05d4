#ifndef LEXIVOX_FRONTEND_FEATURES_FEATURE_MAP_H_
#define LEXIVOX_FRONTEND_FEATURES_FEATURE_MAP_H_

#include <Eigen/Core>
#include <vector>

#include "frontend/features/frontend_config.h"

namespace lexivox {

// A linear map from a window of cepstra to features, in the dense form in which
// importers build it: a row for each feature.
class FeatureMap {
 public:
  static constexpr int kMaxFrameOffset = 16;

  // Weights by frame offset, to apply to one cepstral coefficient.
  using Filter = std::vector<std::pair<int, float>>;

  explicit FeatureMap(int num_cepstra)
      : num_cepstra_(num_cepstra),
        rows_(0, (2 * kMaxFrameOffset + 1) * num_cepstra) {}

  // Adds a feature for each coefficient in [first_cepstrum, end_cepstrum).
  void Append(const Filter& filter, int first_cepstrum, int end_cepstrum);
  // Follows the map with `matrix`, which has a column for each feature.
  void Transform(const Eigen::MatrixXf& matrix);
  void StoreIn(FrontendConfig* config) const;

  int num_features() const { return static_cast<int>(rows_.rows()); }

 private:
  int num_cepstra_;
  Eigen::MatrixXf rows_;
};

}  // namespace lexivox

#endif  // LEXIVOX_FRONTEND_FEATURES_FEATURE_MAP_H_
