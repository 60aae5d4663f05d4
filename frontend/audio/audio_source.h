#ifndef LEXIVOX_FRONTEND_AUDIO_AUDIO_SOURCE_H_
#define LEXIVOX_FRONTEND_AUDIO_AUDIO_SOURCE_H_

#include <string>
#include <vector>

#include "frontend/audio/channel_mixer.h"

namespace lexivox {

inline constexpr int kMaxChannels = 256;
// What a source of a file reads at once.
inline constexpr size_t kAudioBlockFrames = 4096;

// The sample rate of a stream that holds a CTC model's scores in place of
// sound.
inline constexpr int kRateOfScores = 0;

struct PcmFormat {
  int sample_rate_hz = 16000;
  int num_channels = 1;
};

// A stream of sound.
class AudioSource {
 public:
  virtual ~AudioSource() = default;

  int sample_rate_hz() const { return format_.sample_rate_hz; }
  int num_channels() const { return format_.num_channels; }

  // Replaces `frames` with the next ones, interleaved and on the scale [-1, 1],
  // and returns false at the end. It may give none, as a live source does after
  // a short wait.
  virtual bool ReadFrames(std::vector<float>* frames) = 0;
  // The same, mixed down to one channel.
  bool Read(std::vector<float>* samples);
  // From 0 to 1; 0 if the length is unknown.
  virtual double FractionRead() const { return 0; }

 protected:
  // Throws, naming `name`, if it is outside our limits.
  void SetFormat(PcmFormat format, const std::string& name);
  void SetFormatOfScores() { format_ = {kRateOfScores, 1}; }

 private:
  PcmFormat format_;
  ChannelMixer mixer_{1};
  std::vector<float> frames_;
};

// "Cut short or damaged", as every decoder says it.
std::string EarlyEndWarning(const std::string& name, double seconds_read);

}  // namespace lexivox

#endif  // LEXIVOX_FRONTEND_AUDIO_AUDIO_SOURCE_H_
