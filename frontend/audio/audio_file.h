#ifndef LEXIVOX_FRONTEND_AUDIO_AUDIO_FILE_H_
#define LEXIVOX_FRONTEND_AUDIO_AUDIO_FILE_H_

#include <memory>
#include <optional>
#include <string>

#include "base/error.h"
#include "frontend/audio/audio_source.h"

namespace lexivox {

struct AudioFileOptions {
  // If set, a file of no known format is headerless 16-bit little-endian PCM.
  // For a name in .raw or .pcm, it has a default.
  std::optional<PcmFormat> pcm;
  // The sound track of a video, from 1. Unset for its default one.
  std::optional<int> track;
};

// Opens a recording, or standard input for "-". The contents decide the format,
// and the source keeps the rate and channels that it starts with.
std::unique_ptr<AudioSource> OpenAudioFile(
    const std::string& path, const WarningHandler& warn,
    const AudioFileOptions& options = {});

// Gives samples as soon as they arrive. A WAV header, if there is one,
// overrides `format`. Other kinds of file are refused.
std::unique_ptr<AudioSource> OpenPcmStream(const std::string& path,
                                           PcmFormat format,
                                           const WarningHandler& warn);

// Whether a regular file is named as headerless PCM, or has the signature of
// audio.
bool IsAudioFile(const std::string& path);
bool HasPcmExtension(const std::string& path);

// Whether a file's name says that it holds sound, or video with sound.
bool HasAudioExtension(std::string_view name);

}  // namespace lexivox

#endif  // LEXIVOX_FRONTEND_AUDIO_AUDIO_FILE_H_
