#ifndef LEXIVOX_FRONTEND_AUDIO_FFMPEG_SOURCE_H_
#define LEXIVOX_FRONTEND_AUDIO_FFMPEG_SOURCE_H_

#include <memory>

#include "base/file.h"
#include "frontend/audio/audio_source.h"

namespace lexivox {

// Decodes the first sound track of a regular file through the ffmpeg program.
// Throws if ffmpeg is not installed or finds no sound.
std::unique_ptr<AudioSource> OpenWithFfmpeg(const File& file,
                                            const WarningHandler& warn);

}  // namespace lexivox

#endif  // LEXIVOX_FRONTEND_AUDIO_FFMPEG_SOURCE_H_
