#ifndef LEXIVOX_FRONTEND_AUDIO_FFMPEG_SOURCE_H_
#define LEXIVOX_FRONTEND_AUDIO_FFMPEG_SOURCE_H_

#include <memory>
#include <optional>

#include "base/error.h"
#include "base/file.h"
#include "frontend/audio/audio_source.h"

namespace lexivox {

// Decodes a sound track of a regular file through the ffmpeg program, on the
// container's clock: a late start and gaps become silence. `track` counts from
// 1, and is unset for the default one. Throws if ffmpeg is not installed or
// finds no such track.
std::unique_ptr<AudioSource> OpenWithFfmpeg(const File& file,
                                            std::optional<int> track,
                                            const WarningHandler& warn);

}  // namespace lexivox

#endif  // LEXIVOX_FRONTEND_AUDIO_FFMPEG_SOURCE_H_
