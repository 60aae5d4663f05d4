#include "training/speech/clip_audio.h"

#include <algorithm>
#include <tuple>

#include "frontend/audio/audio_file.h"
#include "frontend/audio/resampler.h"
#include "frontend/features/dc_blocker.h"

namespace lexivox {
namespace {

// Returns the rate that it had.
int ReadResampled(const CorpusEntry& entry, int sample_rate_hz,
                  const WarningHandler& warn, std::vector<float>* samples) {
  std::unique_ptr<AudioSource> source = OpenAudioFile(entry.path, warn);
  if (entry.excerpt && entry.excerpt->channel) {
    auto channel = std::make_unique<ExcerptReader>(std::move(source), warn);
    channel->MoveTo({0, HUGE_VAL, entry.excerpt->channel}, entry.path);
    source = std::move(channel);
  }
  DcBlocker dc_blocker(source->sample_rate_hz());
  Resampler resampler(source->sample_rate_hz(), sample_rate_hz == kOwnRate
                                                    ? source->sample_rate_hz()
                                                    : sample_rate_hz);
  const auto append = [&](Span<float> part) {
    samples->insert(samples->end(), part.begin(), part.end());
  };
  for (std::vector<float> block; source->Read(&block);)
    append(resampler.Process(dc_blocker.Process(block)));
  append(resampler.Flush());

  return source->sample_rate_hz();
}

}  // namespace

std::vector<std::string> ForEachClipAudio(
    const std::vector<Clip>& clips, const std::vector<size_t>& indices,
    int sample_rate_hz, std::string_view step, const Workers& workers,
    const std::function<void(size_t clip, const ClipAudio&)>& use) {
  const auto sound_of = [&](size_t clip) {
    const CorpusEntry& entry = clips[clip].entry;
    return std::pair(std::string_view{entry.path},
                     entry.excerpt.value_or(Excerpt()).channel.value_or(-1));
  };
  std::vector<std::vector<size_t>> recordings;
  for (const size_t clip : indices) {
    if (recordings.empty() || sound_of(recordings.back()[0]) != sound_of(clip))
      recordings.emplace_back();
    recordings.back().push_back(clip);
  }
  std::vector<std::string> problems(recordings.size());
  workers.ForEach(step, recordings.size(), [&](size_t i) {
    std::vector<float> samples;
    int source_rate_hz = clips[recordings[i][0]].sample_rate_hz;
    try {
      source_rate_hz = ReadResampled(
          clips[recordings[i][0]].entry, sample_rate_hz,
          [&](const std::string& message) { problems[i] = message; }, &samples);
    } catch (const Error& error) {
      problems[i] = error.what();
      samples.clear();
    }
    const int rate =
        sample_rate_hz == kOwnRate ? source_rate_hz : sample_rate_hz;
    const auto at = [&](double seconds) {
      return static_cast<size_t>(
          std::min(seconds * rate, static_cast<double>(samples.size())));
    };
    for (const size_t clip : recordings[i]) {
      const Excerpt excerpt = clips[clip].entry.excerpt.value_or(Excerpt());
      use(clip, {Span<float>(samples).Slice(at(excerpt.start_seconds),
                                            at(excerpt.end_seconds)),
                 source_rate_hz});
    }
  });
  problems.erase(std::remove(problems.begin(), problems.end(), ""),
                 problems.end());
  return problems;
}

}  // namespace lexivox
