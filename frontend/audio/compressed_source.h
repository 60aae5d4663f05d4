#ifndef LEXIVOX_FRONTEND_AUDIO_COMPRESSED_SOURCE_H_
#define LEXIVOX_FRONTEND_AUDIO_COMPRESSED_SOURCE_H_

#include <memory>
#include <vector>

#include "base/error.h"
#include "frontend/audio/audio_source.h"
#include "frontend/audio/file_parts.h"

namespace lexivox {

// Decodes the parts in turn with libsndfile. The source has the format of the
// part that it last read.
std::unique_ptr<AudioSource> OpenCompressed(File file,
                                            std::vector<FilePart> parts,
                                            WarningHandler warn);

}  // namespace lexivox

#endif  // LEXIVOX_FRONTEND_AUDIO_COMPRESSED_SOURCE_H_
