#ifndef LEXIVOX_DECODER_MODEL_HUB_ENCODERS_H_
#define LEXIVOX_DECODER_MODEL_HUB_ENCODERS_H_

#include <array>
#include <cstdint>
#include <string>

#include "acoustic/neural/neural_model.h"

namespace lexivox {

// An encoder of the Hugging Face hub, for which Lexivox ships a head. The
// library looks for it on disk; only the program downloads it.
struct HubEncoder {
  // The folder of a copy that the program downloaded, or else of one in the
  // hub's own cache. Empty if there is neither.
  std::string FindFolder() const;

  const char* model_name;  // Of the head.
  const char* repository;
  const char* licence;
  // Of its file.
  uint64_t num_bytes;
  const char* sha256;
  uint64_t fingerprint;  // See WhisperEncoder::fingerprint().
};

inline constexpr std::array<HubEncoder, 2> kHubEncoders = {
    {{"neural", "openai/whisper-base", "Apache-2.0", 290403936,
      "07cadb9f25677c8d50df603e66a98fbd842cce45047139baeb16e6219a1e807b",
      0x34c0d945669a8217},
     {"neural-tiny", "openai/whisper-tiny", "Apache-2.0", 151061672,
      "7ebd0e69e78190ffe1438491fa05cc1f5c1aa3a4c4db3bc1723adbb551ea2395",
      0x74f97b9ca566d596}}};

// That of the head in a folder. Throws if it was trained on none of those.
const HubEncoder& HubEncoderOf(const std::string& head_folder);

// With the encoder in a folder, or if that is empty, the hub's.
NeuralModel LoadNeuralModel(const std::string& head_folder,
                            const std::string& encoder_folder);

}  // namespace lexivox

#endif  // LEXIVOX_DECODER_MODEL_HUB_ENCODERS_H_
