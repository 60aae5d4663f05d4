#include "acoustic/gmm/gaussian_mixtures.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "base/archive.h"

namespace lexivox {
namespace {

constexpr float kVarianceFloor = 1e-4F;

}  // namespace

uint32_t GaussianMixtures::CodebookOf(SenoneId senone) const {
  return std::upper_bound(codebook_senones.begin(), codebook_senones.end(),
                          static_cast<uint32_t>(senone)) -
         codebook_senones.begin() - 1;
}

uint64_t GaussianMixtures::Fingerprint() const {
  return HashBytes(BytesOf<float>(means),
                   HashBytes(BytesOf<uint32_t>(codebook_senones)));
}

void GaussianMixtures::SetVariances(const std::vector<float>& variances) {
  std::vector<float> inverses(variances.size());
  std::vector<float> norms(size_t{codebook_densities.back()} * num_streams());
  for (uint32_t codebook = 0; codebook < num_codebooks(); ++codebook) {
    for (uint32_t stream = 0; stream < num_streams(); ++stream) {
      std::vector<size_t> degenerate;
      for (size_t density = codebook_densities[codebook];
           density < codebook_densities[codebook + 1]; ++density) {
        double log_norm = 0;
        bool is_degenerate = false;
        for (size_t i = stream_starts[stream]; i < stream_starts[stream + 1];
             ++i) {
          const size_t at = density * num_features() + i;
          const float variance = std::max(variances[at], kVarianceFloor);
          is_degenerate |= variances[at] < kVarianceFloor;
          inverses[at] = 1 / variance;
          log_norm -= 0.5 * std::log(2 * M_PI * variance);
        }
        norms[density * num_streams() + stream] = static_cast<float>(log_norm);
        if (is_degenerate) degenerate.push_back(density);
      }
      // A density that collapsed in training models nothing, and its expanded
      // quadratic form loses all precision. Drop it while others remain.
      if (2 * degenerate.size() > NumDensities(codebook)) continue;
      for (const size_t density : degenerate)
        norms[density * num_streams() + stream] = kUnusedDensity;
    }
  }
  precisions = std::move(inverses);
  log_norms = std::move(norms);
}

}  // namespace lexivox
