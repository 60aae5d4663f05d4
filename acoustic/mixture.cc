#include "acoustic/mixture.h"

#include <numeric>

namespace lexivox {

GaussianMixtures ToGaussianMixtures(const std::vector<Mixture>& mixtures) {
  std::vector<uint32_t> senone_starts(mixtures.size() + 1);
  std::iota(senone_starts.begin(), senone_starts.end(), 0);
  std::vector<uint32_t> density_starts = {0};
  std::vector<float> means;
  std::vector<float> variances;
  RaggedArray<float>::Builder weights;
  for (const Mixture& mixture : mixtures) {
    weights.AddRow(mixture.weights);
    density_starts.push_back(density_starts.back() + mixture.size());
    means.insert(means.end(), mixture.means.data(),
                 mixture.means.data() + mixture.means.size());
    variances.insert(variances.end(), mixture.variances.data(),
                     mixture.variances.data() + mixture.variances.size());
  }
  GaussianMixtures flat{
      std::vector<uint32_t>{
          0, static_cast<uint32_t>(mixtures.front().means.rows())},
      std::move(senone_starts),
      std::move(density_starts),
      std::move(means),
      {},
      {},
      weights.Build()};
  flat.SetVariances(variances);
  return flat;
}

}  // namespace lexivox
