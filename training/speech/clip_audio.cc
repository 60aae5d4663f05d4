#include "training/speech/clip_audio.h"

#include <algorithm>
#include <map>

#include "frontend/audio/audio_file.h"
#include "frontend/audio/resampler.h"
#include "frontend/features/dc_blocker.h"

namespace lexivox {
namespace {

Excerpt ExcerptOf(const Clip& clip) {
  return clip.entry.excerpt.value_or(Excerpt());
}

// Each has parts of one channel of one recording, in order of time. Where there
// are few recordings, the threads share them.
std::vector<std::vector<size_t>> PassesFor(const std::vector<Clip>& clips,
                                           const std::vector<size_t>& indices,
                                           size_t num_threads) {
  std::vector<std::vector<size_t>> sounds;
  std::map<std::pair<std::string_view, int>, size_t> places;
  for (const size_t clip : indices) {
    const size_t place =
        places
            .try_emplace({clips[clip].entry.path,
                          ExcerptOf(clips[clip]).channel.value_or(-1)},
                         sounds.size())
            .first->second;
    if (place == sounds.size()) sounds.emplace_back();
    sounds[place].push_back(clip);
  }
  const size_t share = indices.size() / num_threads + 1;
  std::vector<std::vector<size_t>> passes;
  for (std::vector<size_t>& own : sounds) {
    std::stable_sort(own.begin(), own.end(), [&](size_t a, size_t b) {
      return ExcerptOf(clips[a]).start_seconds <
             ExcerptOf(clips[b]).start_seconds;
    });
    for (size_t i = 0; i < own.size(); ++i) {
      if (i % share == 0) passes.emplace_back();
      passes.back().push_back(own[i]);
    }
  }
  return passes;
}

// Holds a recording from the start of its next part on.
class PartFeeder {
 public:
  PartFeeder(const std::vector<Clip>& clips, Span<size_t> parts, int rate_hz,
             const std::function<void(size_t clip, const ClipAudio&)>& use)
      : clips_(clips), parts_(parts), rate_hz_(rate_hz), use_(use) {}

  bool is_using() const { return is_using_; }

  // Returns whether it wants more.
  bool Accept(Span<float> samples) {
    kept_.insert(kept_.end(), samples.begin(), samples.end());
    while (!parts_.empty() &&
           SampleAt(ExcerptOf(clips_[parts_[0]]).end_seconds) <= end())
      UseNext();
    if (parts_.empty()) return false;
    const size_t num_dropped =
        IndexOf(ExcerptOf(clips_[parts_[0]]).start_seconds);
    kept_.erase(kept_.begin(),
                kept_.begin() + static_cast<ptrdiff_t>(num_dropped));
    first_ += num_dropped;
    return true;
  }

  void Finish(bool has_failed) {
    if (has_failed) kept_.clear();
    while (!parts_.empty()) UseNext();
  }

 private:
  size_t end() const { return first_ + kept_.size(); }
  size_t SampleAt(double seconds) const {
    return static_cast<size_t>(std::min(seconds, 1e9) * rate_hz_);
  }
  size_t IndexOf(double seconds) const {
    return std::clamp(SampleAt(seconds), first_, end()) - first_;
  }

  void UseNext() {
    const Clip& clip = clips_[parts_[0]];
    is_using_ = true;
    use_(parts_[0],
         {Span<float>(kept_).Slice(IndexOf(ExcerptOf(clip).start_seconds),
                                   IndexOf(ExcerptOf(clip).end_seconds)),
          clip.sample_rate_hz});
    is_using_ = false;
    parts_ = parts_.Slice(1, parts_.size());
  }

  const std::vector<Clip>& clips_;
  Span<size_t> parts_;
  int rate_hz_;
  const std::function<void(size_t clip, const ClipAudio&)>& use_;
  std::vector<float> kept_;
  size_t first_ = 0;
  bool is_using_ = false;
};

}  // namespace

void StreamRecording(const CorpusEntry& entry, int sample_rate_hz,
                     const WarningHandler& warn,
                     const std::function<bool(Span<float>)>& use) {
  std::unique_ptr<AudioSource> source = OpenAudioFile(entry.path, warn);
  if (entry.excerpt && entry.excerpt->channel) {
    auto channel = std::make_unique<ExcerptReader>(std::move(source), warn);
    channel->MoveTo({0, HUGE_VAL, entry.excerpt->channel}, entry.path);
    source = std::move(channel);
  }
  DcBlocker dc_blocker(source->sample_rate_hz());
  Resampler resampler(source->sample_rate_hz(), sample_rate_hz);
  for (std::vector<float> block; source->Read(&block);) {
    if (!use(resampler.Process(dc_blocker.Process(block)))) return;
  }
  use(resampler.Flush());
}

std::vector<std::string> ForEachClipAudio(
    const std::vector<Clip>& clips, const std::vector<size_t>& indices,
    int sample_rate_hz, std::string_view step, const Workers& workers,
    const std::function<void(size_t clip, const ClipAudio&)>& use) {
  const std::vector<std::vector<size_t>> passes =
      PassesFor(clips, indices, workers.num_threads);
  std::vector<std::string> problems(passes.size());
  workers.ForEach(step, passes.size(), [&](size_t i) {
    const Clip& first = clips[passes[i][0]];
    const int rate_hz =
        sample_rate_hz == kOwnRate ? first.sample_rate_hz : sample_rate_hz;
    PartFeeder feeder(clips, passes[i], rate_hz, use);
    bool has_failed = false;
    try {
      StreamRecording(
          first.entry, rate_hz,
          [&](const std::string& message) { problems[i] = message; },
          [&](Span<float> samples) { return feeder.Accept(samples); });
    } catch (const Error& error) {
      // Such as a full disk, which is no fault of the recording.
      if (feeder.is_using()) throw;
      problems[i] = error.what();
      has_failed = true;
    }
    feeder.Finish(has_failed);
  });
  problems.erase(std::remove(problems.begin(), problems.end(), ""),
                 problems.end());
  problems.erase(std::unique(problems.begin(), problems.end()), problems.end());
  return problems;
}

}  // namespace lexivox
