#ifndef LEXIVOX_FRONTEND_AUDIO_STEADY_SOURCE_H_
#define LEXIVOX_FRONTEND_AUDIO_STEADY_SOURCE_H_

#include <memory>
#include <string>

#include "base/error.h"
#include "frontend/audio/audio_source.h"

namespace lexivox {

// Keeps to the format that `source` starts with, however that changes, and to
// finite samples.
std::unique_ptr<AudioSource> MakeSteady(std::unique_ptr<AudioSource> source,
                                        std::string name, WarningHandler warn);

}  // namespace lexivox

#endif  // LEXIVOX_FRONTEND_AUDIO_STEADY_SOURCE_H_
