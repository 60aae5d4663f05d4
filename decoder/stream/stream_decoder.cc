#include "decoder/stream/stream_decoder.h"

#include <algorithm>

#include "decoder/stream/dictation_task.h"
#include "decoder/stream/gmm_policy.h"
#include "decoder/stream/grammar_task.h"
#include "decoder/stream/keyword_task.h"

namespace lexivox {
namespace {

// After this long with nothing but steady noise, no word can be in progress.
constexpr double kMaxInactiveSeconds = 1.5;
// Enough that the last word of other speech does not seem to stand alone.
constexpr double kLeadWithinSpeechSeconds = 0.8;

std::unique_ptr<Task> MakeTask(
    const std::shared_ptr<const CompiledModel>& model,
    const DecoderSettings& settings) {
  if (model->spots_keywords)
    return std::make_unique<KeywordTask>(model, settings);
  if (model->phone_loop) return std::make_unique<GrammarTask>(model, settings);
  return std::make_unique<DictationTask>(model, settings);
}

std::unique_ptr<AdaptationPolicy> MakePolicy(const AcousticModel& model,
                                             const DecoderSettings& settings) {
  if (const auto* gmm = dynamic_cast<const GmmModel*>(&model))
    return std::make_unique<GmmPolicy>(*gmm, settings);
  return std::make_unique<AdaptationPolicy>();
}

}  // namespace

StreamDecoder::StreamDecoder(const std::shared_ptr<const CompiledModel>& model,
                             const DecoderSettings& settings,
                             UtteranceHandler handler)
    : sources_(model->sources),
      settings_(settings),
      handler_(std::move(handler)),
      policy_(MakePolicy(model->acoustic(), settings)) {
  Take(model);
}

void StreamDecoder::Take(const std::shared_ptr<const CompiledModel>& model) {
  task_ = MakeTask(model, settings_);
  fallback_ = settings_.falls_back && model->has_sentences()
                  ? MakeTask(model->Fallback(), settings_)
                  : nullptr;
}

void StreamDecoder::Start(int source_rate_hz) {
  scores_.reset();
  scores_ = sources_->acoustic().OpenStream(source_rate_hz, settings_.effort);
  policy_->StartStream(*scores_);
  idle_position_ = speech_end_ = caught_up_end_ = 0;
  decoded_ = {0, 0};
  lead_frames_ = settings_.margin_frames;
  is_in_utterance_ = false;
}

void StreamDecoder::Accept(Span<float> samples) {
  scores_->Accept(samples);
  DecodeAvailable();
}

void StreamDecoder::CatchUp() {
  scores_->CatchUp();
  caught_up_end_ = scores_->num_frames() - scores_->delay_frames();
  DecodeAvailable();
}

void StreamDecoder::Finish() {
  scores_->Flush();
  DecodeAvailable();
  TakeModelsUpTo(INT64_MAX);
}

Utterance StreamDecoder::Partial() const {
  return is_in_utterance_ && decoded_.size() > 0 ? task_->Partial()
                                                 : Utterance();
}

std::optional<double> StreamDecoder::PauseStart() const {
  if (speech_end_ == 0 || (is_in_utterance_ && silence_ == 0))
    return std::nullopt;
  return settings_.clock.SecondsAt(speech_end_);
}

double StreamDecoder::SettledSeconds() const {
  const std::vector<Segment> words = Partial().words;
  return settings_.clock.SecondsAt(
      decoded_.first + (words.empty() ? 0 : words.back().end_frame));
}

void StreamDecoder::Reset(const Speaker& speaker) {
  TakeModelsUpTo(INT64_MAX);
  is_in_utterance_ = false;
  policy_->Reset(speaker);
}

// Returns whether there was one.
bool StreamDecoder::TakeModelsUpTo(FrameIndex frame) {
  std::shared_ptr<const CompiledModel> model;
  for (; !next_models_.empty() && next_models_.front().frame <= frame;
       next_models_.pop_front())
    model = std::move(next_models_.front().value);
  if (model) Take(model);
  return model != nullptr;
}

void StreamDecoder::DecodeAvailable() {
  while ((is_in_utterance_ || WakeOnActivity()) && DecodeNextBlock()) {
  }
}

// Between utterances nothing is scored or searched.
bool StreamDecoder::WakeOnActivity() {
  while (idle_position_ < scores_->num_frames() &&
         scores_->SoundAt(idle_position_) != Sound::kActive)
    ++idle_position_;
  policy_->Listen(idle_position_);
  const FrameIndex earliest = idle_position_ - lead_frames_;
  decoded_.end = decoded_.first = std::max(decoded_.first, earliest);
  if (!settings_.keeps_frames)
    scores_->DropBefore(earliest - settings_.margin_frames);
  is_in_utterance_ = idle_position_ < scores_->num_frames();
  last_active_frame_ = idle_position_;
  silence_ = 0;
  // A change that comes in answer to a result is a few frames behind its
  // endpoint.
  TakeModelsUpTo(idle_position_ +
                 (is_in_utterance_ ? settings_.margin_frames : 0));
  return is_in_utterance_;
}

// Returns false if it must wait for more audio.
bool StreamDecoder::DecodeNextBlock() {
  const FrameIndex begin = decoded_.end;
  FrameIndex end = std::max(begin + (silence_ > 0 ? settings_.pause_block_frames
                                                  : settings_.block_frames),
                            idle_position_ + 1);
  if (idle_position_ < caught_up_end_ && begin < caught_up_end_)
    end = std::min(end, caught_up_end_);
  const FrameIndex horizon =
      end + std::max(settings_.lookahead_frames, scores_->delay_frames());
  if (horizon > scores_->num_frames() && !scores_->is_flushed()) return false;
  end = std::min(end, scores_->num_frames());
  policy_->Listen(std::min(horizon, scores_->num_frames()));
  // While nothing has been said, a new model can have this utterance.
  if (decoded_.size() == 0 ||
      (!next_models_.empty() && task_->Heard().words.empty() &&
       TakeModelsUpTo(begin)))
    policy_->Decode(task_.get(), scores_.get(), decoded_);
  task_->decoder().Extend(decoded_.end = end, policy_->voice());
  for (FrameIndex frame = begin; frame < end; ++frame) {
    if (scores_->SoundAt(frame) == Sound::kActive)
      last_active_frame_ = std::max(last_active_frame_, frame);
  }
  EndIfDue(end == scores_->num_frames() && scores_->is_flushed());
  return true;
}

void StreamDecoder::EndIfDue(bool is_last_block) {
  const Search& search = *task_->decoder().search();
  silence_ = task_->endpointer().TrailingSilence(search);
  if (silence_ < decoded_.size()) speech_end_ = decoded_.end - silence_;
  if (settings_.is_live)
    policy_->Watch(task_.get(),
                   is_last_block ? settings_.endpoint_frames : silence_);
  const auto is_in_pause = [&] {
    const FrameIndex longest_inactivity =
        settings_.endpoint_frames +
        settings_.clock.FramesIn(kMaxInactiveSeconds);
    return (task_->IsInPause() && !policy_->NeedsMore(*task_)) ||
           decoded_.end - last_active_frame_ > longest_inactivity;
  };
  const bool is_full =
      decoded_.size() + settings_.block_frames > settings_.max_utterance_frames;
  if (!is_last_block && !is_full && !is_in_pause()) {
    if (task_->IsComplete()) EndUtterance(/*in_silence=*/true);
    return;
  }
  // What seemed a pause may be speech in another voice.
  policy_->Review(task_.get());
  if (is_last_block) {
    EndUtterance(/*in_silence=*/false);
  } else if (is_in_pause()) {
    EndUtterance(/*in_silence=*/true);
  } else if (is_full) {
    decoded_.end = decoded_.first + task_->endpointer().ChooseCut(search);
    policy_->Decode(task_.get(), scores_.get(), decoded_);
    EndUtterance(/*in_silence=*/false);
  }
}

std::vector<Utterance> StreamDecoder::Conclude(bool in_silence) {
  bool has_words = false;
  const auto results_of = [&](Task* task) {
    Utterance utterance = policy_->Conclude(task, in_silence);
    if (utterance.words.empty()) return std::vector<Utterance>();
    has_words = true;
    utterance.is_fallback = task == fallback_.get();
    return task->ResultsOf(std::move(utterance), policy_->voice());
  };
  std::vector<Utterance> results = results_of(task_.get());
  if (results.empty() && fallback_) {
    policy_->Decode(fallback_.get(), scores_.get(), decoded_);
    results = results_of(fallback_.get());
  }
  if (!has_words) policy_->Dismiss(*task_);
  return results;
}

void StreamDecoder::EndUtterance(bool in_silence) {
  const bool is_within_speech = task_->HearsOtherSpeech();
  std::vector<Utterance> results = Conclude(in_silence);
  // A word may be starting unnoticed, so the next utterance shares the pause.
  const FrameIndex last_word_end =
      decoded_.first +
      (results.empty() ? 1 : results.back().words.back().end_frame);
  lead_frames_ = results.empty() && is_within_speech
                     ? settings_.clock.FramesIn(kLeadWithinSpeechSeconds)
                     : settings_.margin_frames;
  idle_position_ = decoded_.end;
  decoded_.first = in_silence
                       ? std::max(last_word_end, decoded_.end - lead_frames_)
                       : decoded_.end;
  is_in_utterance_ = false;
  ++num_utterances_;
  for (Utterance& result : results) handler_(std::move(result));
}

}  // namespace lexivox
