#include "decoder/stream/live_guide.h"

#include <algorithm>

#include "decoder/stream/result_words.h"

namespace lexivox {
namespace {

// The two models may place a word's end this far apart.
constexpr double kEndSlackSeconds = 0.05;
constexpr double kLeastSecondsBetweenCatchUps = 0.1;
// Each costs a window, and the GMM may be deaf to a voice for long.
constexpr int kMostCatchUpsInPause = 3;

DecoderSettings GuideSettings(const CompiledModel& guide,
                              const DecoderSettings& late) {
  RecognizerOptions options;
  options.live = true;
  // That decodes a first utterance again, just when the final result is due.
  options.adapt = false;
  options.preset = std::min(late.preset, Preset::kDefault);
  options.endpoint_seconds = late.clock.SecondsAt(late.endpoint_frames);
  DecoderSettings settings = ResolveSettings(options, guide.acoustic());
  // Even a doubtful keyword is worth a look.
  settings.strictness.min_confidence =
      guide.calibration().verification.min_word_confidence;
  return settings;
}

}  // namespace

LiveGuide::LiveGuide(const CompiledModel& model,
                     const DecoderSettings& settings, StreamDecoder* late)
    : late_(*late),
      late_clock_(settings.clock),
      endpoint_seconds_(settings.clock.SecondsAt(settings.endpoint_frames)),
      clock_(model.Guide()->topology().clock),
      quick_(model.Guide(), GuideSettings(*model.Guide(), settings),
             [this](const Utterance& utterance) { NoteResult(utterance); }) {}

void LiveGuide::Start(int source_rate_hz) {
  resampler_.emplace(late_clock_.sample_rate_hz, clock_.sample_rate_hz);
  quick_.Start(source_rate_hz);
}

void LiveGuide::Reset() {
  quick_.Reset(Speaker());
  step_.clear();
  finished_.clear();
  now_seconds_ = caught_up_seconds_ = due_seconds_ = 0;
  num_tries_left_ = 0;
  awaits_keyword_ = false;
}

void LiveGuide::Finish() {
  late_.Accept(step_);
  Reset();
}

void LiveGuide::SetModel(const CompiledModel& model, double from_seconds) {
  quick_.SetModel(
      {static_cast<FrameIndex>(from_seconds / clock_.frame_seconds()),
       model.Guide()});
}

// The steps lie at fixed places, so chunking does not matter.
void LiveGuide::Accept(Span<float> samples) {
  const size_t size = late_clock_.shift_samples / 2;
  for (const float sample : samples) {
    step_.push_back(sample);
    if (step_.size() < size) continue;
    Step(step_);
    step_.clear();
  }
}

void LiveGuide::Step(Span<float> samples) {
  now_seconds_ +=
      static_cast<double>(samples.size()) / late_clock_.sample_rate_hz;
  quick_.Accept(resampler_->Process(samples));
  late_.Accept(samples);
  const std::optional<double> pause = quick_.PauseStart();
  if (!pause && !awaits_keyword_) return;
  if (!awaits_keyword_ &&
      DueAfter(*pause) > caught_up_seconds_ + kLeastSecondsBetweenCatchUps) {
    due_seconds_ = DueAfter(*pause);
    num_tries_left_ = kMostCatchUpsInPause;
  }
  if (num_tries_left_ > 0 && now_seconds_ >= due_seconds_) CatchUp();
}

double LiveGuide::DueAfter(double pause_start_seconds) const {
  return pause_start_seconds + endpoint_seconds_ + kEndSlackSeconds;
}

void LiveGuide::NoteResult(const Utterance& utterance) {
  if (utterance.model->spots_keywords) {
    awaits_keyword_ = true;
    due_seconds_ = now_seconds_ + kEndSlackSeconds;
    num_tries_left_ = kMostCatchUpsInPause;
    return;
  }
  const double settled = late_.SettledSeconds();
  while (!finished_.empty() && finished_.front().end_seconds <= settled)
    finished_.pop_front();
  for (Word& word : PartialResult(utterance).words)
    finished_.push_back(std::move(word));
}

void LiveGuide::CatchUp() {
  const size_t num_ended = late_.num_utterances();
  late_.CatchUp();
  caught_up_seconds_ = now_seconds_;
  // Who says a keyword may talk on, in a new utterance.
  const bool is_done = !late_.is_in_utterance() ||
                       (awaits_keyword_ && late_.num_utterances() > num_ended);
  num_tries_left_ = is_done ? 0 : num_tries_left_ - 1;
  awaits_keyword_ &= num_tries_left_ > 0;
  due_seconds_ = now_seconds_ + kLeastSecondsBetweenCatchUps;
  if (!awaits_keyword_)
    due_seconds_ = std::max(
        due_seconds_, DueAfter(late_.PauseStart().value_or(now_seconds_)));
}

Result LiveGuide::Partial() const {
  Result result = PartialResult(late_.Partial());
  const double settled = late_.SettledSeconds();
  const auto append = [&](Word word) {
    // A guide with no words of its own hears single sounds.
    if (word.start_seconds + word.end_seconds <= 2 * settled ||
        word.text == kUnknownWord)
      return;
    word.start_seconds = std::max(word.start_seconds, result.end_seconds);
    AppendWord(std::move(word), &result);
  };
  std::for_each(finished_.begin(), finished_.end(), append);
  for (Word& word : PartialResult(quick_.Partial()).words)
    append(std::move(word));
  return result;
}

}  // namespace lexivox
