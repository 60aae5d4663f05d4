#ifndef LEXIVOX_ACOUSTIC_GMM_SPHINX_PARAMETER_FILE_H_
#define LEXIVOX_ACOUSTIC_GMM_SPHINX_PARAMETER_FILE_H_

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "base/binary_reader.h"

namespace lexivox {

// Opens one of the binary files that SphinxTrain writes: moves past the text
// header and takes the byte order from the mark behind it.
BinaryReader OpenSphinxParameters(std::string_view bytes,
                                  const std::string& name);
// Reads the count of floats, which must be `expected`, and the floats.
std::vector<float> ReadSphinxFloats(size_t expected, BinaryReader* reader);

// `transition_matrices`, `mixture_weights` or `feature_transform`.
struct SphinxMatrices {
  uint32_t num_matrices = 0;
  uint32_t num_rows = 0;
  uint32_t num_columns = 0;
  std::vector<float> values;

  const float* Row(size_t matrix, size_t row) const {
    return &values[(matrix * num_rows + row) * num_columns];
  }
};
SphinxMatrices ParseSphinxMatrices(std::string_view bytes,
                                   const std::string& name);
// Turns rows of counts into probabilities. Counts of zero get `zero_floor`, and
// others at least `floor`.
void NormalizeRows(float floor, float zero_floor, SphinxMatrices* counts);

// `means` or `variances`.
struct SphinxGaussians {
  uint32_t num_codebooks = 0;
  uint32_t num_densities = 0;
  std::vector<uint32_t> stream_starts;
  std::vector<float> values;  // [codebook][density][feature]
};
SphinxGaussians ParseSphinxGaussians(std::string_view bytes,
                                     const std::string& name);

// `sendump`: quantized mixture weights, as senones of streams by densities.
SphinxMatrices ParseSphinxSendump(std::string_view bytes,
                                  const std::string& name, uint32_t num_senones,
                                  uint32_t num_streams, uint32_t num_densities);

}  // namespace lexivox

#endif  // LEXIVOX_ACOUSTIC_GMM_SPHINX_PARAMETER_FILE_H_
