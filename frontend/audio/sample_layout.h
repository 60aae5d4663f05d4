#ifndef LEXIVOX_FRONTEND_AUDIO_SAMPLE_LAYOUT_H_
#define LEXIVOX_FRONTEND_AUDIO_SAMPLE_LAYOUT_H_

#include <cstdint>
#include <optional>

#include "frontend/audio/audio_source.h"

namespace lexivox {

// How uncompressed samples are stored.
struct SampleLayout {
  PcmFormat format;
  int encoding = 0;  // A libsndfile subtype; 0 if the samples are compressed.
  int frame_bytes = 0;
  // What the header says. Unset if its writer could not know.
  std::optional<uint64_t> num_bytes = std::nullopt;
  bool is_big_endian = false;
  bool has_big_endian_chunks = false;
  size_t num_trailing_bytes = 0;  // At the end of the file, and no samples.
};

// Writers that cannot seek put a length at the top of 31 or 32 bits.
inline bool IsPlaceholderLength(uint64_t size) {
  return (size >= 0x7F000000 && size <= 0x80000100) ||
         (size >= 0xFFFF0000 && size <= 0xFFFFFFFF);
}

}  // namespace lexivox

#endif  // LEXIVOX_FRONTEND_AUDIO_SAMPLE_LAYOUT_H_
