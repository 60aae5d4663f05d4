#ifndef LEXIVOX_ACOUSTIC_GMM_GAUSSIAN_MIXTURES_H_
#define LEXIVOX_ACOUSTIC_GMM_GAUSSIAN_MIXTURES_H_

#include <cstdint>
#include <vector>

#include "acoustic/senone.h"
#include "base/array.h"
#include "base/ragged_array.h"

namespace lexivox {

inline constexpr uint32_t kMaxStreams = 4;
inline constexpr uint32_t kMaxFeatures = 256;
inline constexpr uint32_t kMaxDensities = 4096;  // In one codebook.

// The log-likelihood of a density that takes no part in scoring.
inline constexpr float kUnusedDensity = -1e30F;

// Diagonal Gaussian mixtures. The feature vector is cut into streams whose
// log-likelihoods add up. A senone weighs the densities of one codebook, and a
// codebook's senones are numbered consecutively.
struct GaussianMixtures {
  Array<uint32_t> stream_starts;       // First feature of each, then the end.
  Array<uint32_t> codebook_senones;    // First senone of each, then the end.
  Array<uint32_t> codebook_densities;  // First density of each, then the end.
  Array<float> means;                  // [density][feature]
  Array<float> precisions;             // [density][feature], 1 / variance
  Array<float> log_norms;              // [density][stream]
  RaggedArray<float> weights;          // [senone][stream][density of codebook]

  uint32_t num_streams() const { return stream_starts.size() - 1; }
  uint32_t num_features() const { return stream_starts.back(); }
  uint32_t num_codebooks() const { return codebook_senones.size() - 1; }
  uint32_t num_senones() const { return codebook_senones.back(); }
  bool is_continuous() const { return num_codebooks() == num_senones(); }
  uint32_t NumDensities(uint32_t codebook) const {
    return codebook_densities[codebook + 1] - codebook_densities[codebook];
  }
  uint32_t CodebookOf(SenoneId senone) const;
  // Names the model in stored graphs and profiles, so it must never change.
  uint64_t Fingerprint() const;

  // Sets the precisions and normalisers. The shape must be set already.
  void SetVariances(const std::vector<float>& variances);

  template <class Archive>
  void Serialize(Archive& archive) {
    archive(stream_starts, codebook_senones, codebook_densities, means,
            precisions, log_norms, weights);
  }
};

}  // namespace lexivox

#endif  // LEXIVOX_ACOUSTIC_GMM_GAUSSIAN_MIXTURES_H_
