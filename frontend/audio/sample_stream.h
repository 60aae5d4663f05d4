#ifndef LEXIVOX_FRONTEND_AUDIO_SAMPLE_STREAM_H_
#define LEXIVOX_FRONTEND_AUDIO_SAMPLE_STREAM_H_

#include <memory>

#include "base/error.h"
#include "frontend/audio/audio_source.h"
#include "frontend/audio/byte_stream.h"
#include "frontend/audio/sample_layout.h"

namespace lexivox {

// Decodes samples as they arrive. The stated length is a hint: what follows it
// counts as samples too, unless it is a chunk. Another WAV file may follow,
// whose format the source then has.
std::unique_ptr<AudioSource> OpenSampleStream(ByteStream bytes,
                                              const SampleLayout& layout,
                                              WarningHandler warn);

}  // namespace lexivox

#endif  // LEXIVOX_FRONTEND_AUDIO_SAMPLE_STREAM_H_
