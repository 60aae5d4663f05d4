#ifndef LEXIVOX_FRONTEND_AUDIO_WAV_HEADER_H_
#define LEXIVOX_FRONTEND_AUDIO_WAV_HEADER_H_

#include <cstdint>
#include <optional>
#include <string>

#include "base/file.h"

namespace lexivox {

// The layout of uncompressed samples, as libsndfile needs it for headerless
// data.
struct SampleLayout {
  int sample_rate_hz = 0;
  int num_channels = 0;
  int encoding = 0;  // A libsndfile subtype; 0 if the samples are compressed.
  int frame_bytes = 0;
  std::optional<uint64_t> num_bytes;  // Unset if the writer could not know it.
};

// Reads a RIFF WAVE header up to the first sample, without seeking: libsndfile
// trusts the length that a header states, and a piped one cannot be right.
// Returns nothing for another kind of file. `consumed` gets the bytes read.
std::optional<SampleLayout> ReadWavHeader(const File& file,
                                          std::string* consumed);

}  // namespace lexivox

#endif  // LEXIVOX_FRONTEND_AUDIO_WAV_HEADER_H_
