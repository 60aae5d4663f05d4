#include "frontend/features/feature_map.h"

#include <utility>

namespace lexivox {

void FeatureMap::Append(const Filter& filter, int first_cepstrum,
                        int end_cepstrum) {
  for (int cepstrum = first_cepstrum; cepstrum < end_cepstrum; ++cepstrum) {
    const int row = num_features();
    rows_.conservativeResize(row + 1, Eigen::NoChange);
    rows_.row(row).setZero();
    for (const auto& [offset, weight] : filter)
      rows_(row, (offset + kMaxFrameOffset) * num_cepstra_ + cepstrum) +=
          weight;
  }
}

void FeatureMap::Transform(const Eigen::MatrixXf& matrix) {
  rows_ = matrix.lazyProduct(rows_).eval();
}

void FeatureMap::StoreIn(FrontendConfig* config) const {
  std::vector<FeatureTap> taps;
  for (int column = 0; column < rows_.cols(); ++column) {
    for (int row = 0; row < num_features(); ++row) {
      if (rows_(row, column) != 0)
        taps.push_back({row, column / num_cepstra_ - kMaxFrameOffset,
                        column % num_cepstra_, rows_(row, column)});
    }
  }
  config->num_features = num_features();
  config->taps = std::move(taps);
}

}  // namespace lexivox
