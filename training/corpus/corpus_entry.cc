#include "training/corpus/corpus_entry.h"

#include "base/file.h"
#include "frontend/audio/audio_file.h"

namespace lexivox {

bool CorpusEntry::LastsAtLeast(double seconds) const {
  const Excerpt part = excerpt.value_or(Excerpt());
  if (std::isfinite(part.end_seconds))
    return part.end_seconds - part.start_seconds >= seconds;
  if (!IsRegularFile(path)) return true;
  try {
    const std::unique_ptr<AudioSource> source =
        OpenAudioFile(path, IgnoreWarning);
    double num_left = (part.start_seconds + seconds) *
                      source->sample_rate_hz() * source->num_channels();
    for (std::vector<float> block; num_left > 0 && source->ReadFrames(&block);)
      num_left -= static_cast<double>(block.size());
    return num_left <= 0;
  } catch (const Error&) {
    return true;
  }
}

}  // namespace lexivox
