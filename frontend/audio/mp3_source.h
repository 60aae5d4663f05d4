#ifndef LEXIVOX_FRONTEND_AUDIO_MP3_SOURCE_H_
#define LEXIVOX_FRONTEND_AUDIO_MP3_SOURCE_H_

#include <memory>

#include "base/error.h"
#include "base/file.h"
#include "frontend/audio/audio_source.h"

namespace lexivox {

// Decodes a regular file of MPEG audio to its last frame with libmpg123, where
// libsndfile would stop at an estimated length. The source has the format of
// the frame that it last read.
std::unique_ptr<AudioSource> OpenMp3(File file, WarningHandler warn);

}  // namespace lexivox

#endif  // LEXIVOX_FRONTEND_AUDIO_MP3_SOURCE_H_
