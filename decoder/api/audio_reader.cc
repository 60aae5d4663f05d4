#include <utility>

#include "frontend/audio/audio_file.h"
#include "lexivox/lexivox.h"

namespace lexivox {

struct AudioReader::Impl {
  std::unique_ptr<AudioSource> source;
};

AudioReader::AudioReader(const std::string& path, const AudioOptions& options)
    : impl_(std::make_unique<Impl>()) {
  AudioFileOptions file{std::nullopt, options.track};
  if (options.pcm_rate_hz) file.pcm = PcmFormat{*options.pcm_rate_hz, 1};
  if (options.track.value_or(1) < 1)
    Fail("{}: has no track {}; count them from 1", path, *options.track);
  impl_->source = OpenAudioFile(
      path, options.on_warning ? options.on_warning : IgnoreWarning, file);
}
AudioReader::AudioReader(AudioReader&& other) noexcept = default;
AudioReader& AudioReader::operator=(AudioReader&& other) noexcept = default;
AudioReader::~AudioReader() = default;

int AudioReader::sample_rate_hz() const {
  return impl_->source->sample_rate_hz();
}

bool AudioReader::Read(std::vector<float>* samples) {
  return impl_->source->Read(samples);
}

}  // namespace lexivox
