#ifndef LEXIVOX_FRONTEND_AUDIO_SNDFILE_SOURCE_H_
#define LEXIVOX_FRONTEND_AUDIO_SNDFILE_SOURCE_H_

#include <memory>
#include <string>

#include "base/file.h"
#include "frontend/audio/audio_source.h"
#include "frontend/audio/wav_header.h"

namespace lexivox {

// Decodes a regular file from its start. Returns null, and leaves `file` alone,
// if libsndfile does not know its format.
std::unique_ptr<AudioSource> OpenSndfile(File* file,
                                         const WarningHandler& warn);

// Decodes the samples in `first_bytes` and then the rest of `file`, as they
// arrive.
std::unique_ptr<AudioSource> OpenSampleStream(File file,
                                              std::string first_bytes,
                                              const SampleLayout& layout,
                                              WarningHandler warn);

}  // namespace lexivox

#endif  // LEXIVOX_FRONTEND_AUDIO_SNDFILE_SOURCE_H_
