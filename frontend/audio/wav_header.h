#ifndef LEXIVOX_FRONTEND_AUDIO_WAV_HEADER_H_
#define LEXIVOX_FRONTEND_AUDIO_WAV_HEADER_H_

#include <optional>

#include "frontend/audio/byte_stream.h"
#include "frontend/audio/sample_layout.h"

namespace lexivox {

struct WavHeader {
  SampleLayout layout;   // Its encoding is 0 too if the header is damaged.
  size_t num_bytes = 0;  // Up to the first sample; 0 if there is none.
};

// Reads a RIFF or RF64 header, or that of a W64 of unknown length, without
// seeking, and takes nothing from `bytes`. Returns nothing for another kind of
// file.
std::optional<WavHeader> PeekWavHeader(ByteStream* bytes);

}  // namespace lexivox

#endif  // LEXIVOX_FRONTEND_AUDIO_WAV_HEADER_H_
