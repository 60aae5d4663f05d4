#include "frontend/audio/audio_source.h"

#include "base/error.h"
#include "frontend/audio/resampler.h"

namespace lexivox {

bool AudioSource::Read(std::vector<float>* samples) {
  const bool has_more = ReadFrames(&frames_);
  if (!has_more) frames_.clear();
  mixer_.Mix(frames_, samples);
  return has_more;
}

void AudioSource::SetFormat(PcmFormat format, const std::string& name) {
  if (format.sample_rate_hz < kMinSampleRateHz ||
      format.sample_rate_hz > kMaxSampleRateHz) {
    Fail("{}: the sample rate {} Hz is outside {} to {} Hz; resample the audio",
         name, format.sample_rate_hz, kMinSampleRateHz, kMaxSampleRateHz);
  }
  if (format.num_channels < 1 || format.num_channels > kMaxChannels)
    Fail("{}: has {} channels, outside 1 to {}; mix it down", name,
         format.num_channels, kMaxChannels);
  if (format.num_channels != format_.num_channels)
    mixer_ = ChannelMixer(format.num_channels);
  format_ = format;
}

std::string EarlyEndWarning(const std::string& name, double seconds_read) {
  return fmt::format("{}: is cut short or damaged; only {:.1f} s could be read",
                     name, seconds_read);
}

}  // namespace lexivox
