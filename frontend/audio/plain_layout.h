#ifndef LEXIVOX_FRONTEND_AUDIO_PLAIN_LAYOUT_H_
#define LEXIVOX_FRONTEND_AUDIO_PLAIN_LAYOUT_H_

#include <optional>

#include "frontend/audio/sample_stream.h"
#include "frontend/audio/sndfile_handle.h"

namespace lexivox {

// How a file that libsndfile has just opened stores its samples, if they are
// uncompressed and in one piece.
std::optional<SampleLayout> PlainLayoutOf(const SndfileHandle& handle,
                                          const File& file);

}  // namespace lexivox

#endif  // LEXIVOX_FRONTEND_AUDIO_PLAIN_LAYOUT_H_
