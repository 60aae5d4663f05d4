#ifndef LEXIVOX_TESTS_SUPPORT_NEURAL_MODELS_H_
#define LEXIVOX_TESTS_SUPPORT_NEURAL_MODELS_H_

#include <string>

#include "acoustic/neural/matrix.h"
#include "acoustic/neural/safetensors.h"
#include "lexivox/lexivox.h"

namespace lexivox {

// That of whisper-tiny, which the first call downloads.
const std::string& TinyEncoderFolder();
const Model& TinyModel();

// Whisper's encoder in floats, as the paper has it, with the outputs of
// WhisperEncoder::Encode().
RowMatrix EncodePlainly(const Safetensors& file, const RowMatrix& bands,
                        Span<uint32_t> taps);

// From -1 to 1.
RowMatrix RandomRows(Eigen::Index num_rows, Eigen::Index num_columns, int seed);

}  // namespace lexivox

#endif  // LEXIVOX_TESTS_SUPPORT_NEURAL_MODELS_H_
