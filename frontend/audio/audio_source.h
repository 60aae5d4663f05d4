#ifndef LEXIVOX_FRONTEND_AUDIO_AUDIO_SOURCE_H_
#define LEXIVOX_FRONTEND_AUDIO_AUDIO_SOURCE_H_

#include <memory>
#include <string>
#include <vector>

#include "base/error.h"

namespace lexivox {

inline constexpr int kMaxChannels = 256;

// A stream of sound, mixed down to one channel.
class AudioSource {
 public:
  virtual ~AudioSource() = default;

  virtual int sample_rate_hz() const = 0;
  // Replaces `samples` with the next ones, on the scale [-1, 1], and returns
  // false at the end. A live source that has none returns after a short wait.
  virtual bool Read(std::vector<float>* samples) = 0;
  // From 0 to 1; 0 if the length is unknown.
  virtual double FractionRead() const { return 0; }
};

// Describes headerless 16-bit little-endian PCM.
struct PcmFormat {
  int sample_rate_hz = 16000;
  int num_channels = 1;
};

// Opens a recording, or standard input for "-". The contents decide the format.
std::unique_ptr<AudioSource> OpenAudioFile(const std::string& path,
                                           WarningHandler warn);

// Like OpenAudioFile(), but a file of no known format is PCM.
std::unique_ptr<AudioSource> OpenHeaderlessFile(const std::string& path,
                                                PcmFormat format,
                                                WarningHandler warn);

// Gives samples as soon as they arrive. A WAV header, if there is one,
// overrides `format`.
std::unique_ptr<AudioSource> OpenPcmStream(const std::string& path,
                                           PcmFormat format,
                                           WarningHandler warn);

}  // namespace lexivox

#endif  // LEXIVOX_FRONTEND_AUDIO_AUDIO_SOURCE_H_
