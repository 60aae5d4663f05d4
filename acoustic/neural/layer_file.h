#ifndef LEXIVOX_ACOUSTIC_NEURAL_LAYER_FILE_H_
#define LEXIVOX_ACOUSTIC_NEURAL_LAYER_FILE_H_

#include <string>
#include <vector>

#include "acoustic/neural/dense_layer.h"
#include "base/binary_reader.h"

// The parts that the files of our networks share. Numbers take 16 bits.
namespace lexivox {

void AppendHalves(Span<float> values, std::string* bytes);
std::vector<float> ReadHalves(size_t count, BinaryReader* reader);

// A number of inputs or outputs.
uint32_t ReadWidth(BinaryReader* reader);

void AppendLayers(const std::vector<DenseLayer>& layers, std::string* bytes);
// The last is linear, sees one frame, and has an output for each class.
std::vector<DenseLayer> ReadLayers(size_t num_inputs, size_t num_classes,
                                   BinaryReader* reader);

}  // namespace lexivox

#endif  // LEXIVOX_ACOUSTIC_NEURAL_LAYER_FILE_H_
