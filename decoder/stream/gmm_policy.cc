#include "decoder/stream/gmm_policy.h"

#include <algorithm>
#include <utility>

namespace lexivox {

GmmPolicy::GmmPolicy(const GmmModel& model, const DecoderSettings& settings)
    : model_(model), settings_(settings), mean_gate_(model.frontend) {
  speaker_ = Speaker(model.frontend);
}

void GmmPolicy::Reset(const Speaker& speaker) {
  next_transforms_.clear();
  speaker_ = speaker.is_empty() ? Speaker(model_.frontend) : speaker;
}

void GmmPolicy::StartStream(const ScoreStream& scores) {
  FollowUpTo(INT64_MAX);
  cepstra_ = scores.cepstra();
  mean_of_words_ = speaker_.mean;
  mean_gate_ = MeanGate(model_.frontend);
  voice_start_ = 0;
}

void GmmPolicy::FollowUpTo(FrameIndex frame) {
  for (; !next_transforms_.empty() && next_transforms_.front().frame <= frame;
       next_transforms_.pop_front())
    speaker_.transform = next_transforms_.front().value;
}

void GmmPolicy::Listen(FrameIndex end) {
  mean_gate_.AdvanceTo(end, *cepstra_, [this](const Eigen::VectorXf& cepstrum) {
    speaker_.mean.Add(cepstrum);
  });
}

void GmmPolicy::Decode(Task* task, ScoreStream* scores, FrameRange range) {
  FollowUpTo(range.first + 2 * settings_.margin_frames);
  is_scouting_ = settings_.adapts && uses_twin() && task->scouting();
  starting_mean_ = speaker_.mean.Value().mean;
  starting_frames_ = range.size();
  task->decoder().Decode(scores, range, voice(),
                         is_scouting_ ? *task->scouting() : task->focus());
}

void GmmPolicy::DecodeAgain(Task* task) {
  Decode(task, task->decoder().scores(), task->decoder().range());
}

// A live stream begins before its mean is known. The search is fast enough to
// go back: at growing intervals, and once more early in a pause, so that the
// final result does not wait for it.
void GmmPolicy::Watch(Task* task, FrameIndex silence) {
  constexpr float kTolerance = 3;
  const FrameIndex length = task->decoder().range().size();
  const bool is_due = 2 * length >= 3 * starting_frames_ ||
                      (2 * silence >= settings_.endpoint_frames &&
                       length - starting_frames_ > silence);
  if (is_due &&
      (speaker_.mean.Value().mean - starting_mean_).norm() > kTolerance)
    DecodeAgain(task);
  if (silence > 0 && silence / settings_.block_frames ==
                         settings_.endpoint_frames / 3 / settings_.block_frames)
    Review(task);
}

void GmmPolicy::Review(Task* task) {
  constexpr size_t kMostFrames = 100;
  if (!settings_.adapts || !speaker_.is_adapted()) return;
  const FrameRange range = task->decoder().range();
  std::vector<FrameIndex> active;
  for (FrameIndex frame = range.first; frame < range.end; ++frame) {
    if (cepstra_->frame(frame).is_active) active.push_back(frame);
  }
  const size_t step = 1 + active.size() / kMostFrames;
  Eigen::MatrixXf sample(model_.frontend.num_features,
                         (active.size() + step - 1) / step);
  const Normalization mean = speaker_.mean.Value();
  for (Eigen::Index i = 0; i < sample.cols(); ++i)
    sample.col(i) =
        cepstra_->Features(active[i * step], active[i * step] + 1, mean);
  if (!speaker_.IsStranger(model_, sample, settings_.effort.density_beam))
    return;
  Speaker known = speaker_;
  speaker_.ForgetVoice();
  DecodeAgain(task);
  if (Utterance heard = task->Heard();
      heard.words.empty() || !task->IsSpeech(&heard, voice())) {
    // A noise fits no voice, and is no reason to forget one.
    speaker_ = std::move(known);
    DecodeAgain(task);
  } else {
    met_stranger_ = true;
  }
}

CepstralMean GmmPolicy::MeanWith(const Utterance& utterance,
                                 FrameIndex end) const {
  constexpr double kWordMarginSeconds = 0.15;
  const FrameIndex margin = FramesIn(kWordMarginSeconds);
  const FrameIndex first = utterance.first_frame;
  CepstralMean mean = mean_of_words_;
  FrameIndex frame = first;
  for (const Segment& word : utterance.words) {
    for (frame = std::max(frame, first + word.start_frame - margin);
         frame < std::min(first + word.end_frame + margin, end); ++frame) {
      if (!cepstra_->frame(frame).is_blank)
        mean.Add(cepstra_->frame(frame).cepstrum);
    }
  }
  return mean;
}

// What lies ahead is then counted again.
void GmmPolicy::ReplaceMean(const CepstralMean& mean, FrameIndex next_frame) {
  speaker_.mean = mean;
  mean_gate_ = MeanGate(model_.frontend, next_frame);
}

// Loud sounds beside the speech pull the mean far from that of its words.
void GmmPolicy::DropSoundsFromMean(Task* task) {
  constexpr double kLeastSeconds = 0.5;
  constexpr float kTolerance = 10;
  const Utterance heard = task->Heard();
  if (heard.words.empty()) return;
  const FrameIndex end = task->decoder().range().end;
  const CepstralMean mean = MeanWith(heard, end);
  if (mean.count < static_cast<float>(FramesIn(kLeastSeconds)) ||
      (mean.Value().mean - speaker_.mean.Value().mean).norm() <= kTolerance)
    return;
  ReplaceMean(mean, end);
  DecodeAgain(task);
}

// Only words count: silence and noise say nothing about the voice.
AlignedSpeech GmmPolicy::Align(const Task& task, Utterance* utterance) const {
  const Voice known = voice();
  const Hearing hearing = task.HearingIn(known);
  const auto align = task.model().static_graph ? AlignBestVariant : AlignWord;
  AlignedSpeech speech{
      Eigen::MatrixXf(model_.frontend.num_features, hearing.range.size()), {}};
  for (size_t index = 0; index < utterance->words.size(); ++index) {
    Segment& word = utterance->words[index];
    const AlignedWord aligned =
        align(hearing, {task.model().lexicon(), utterance->words}, index);
    word.label = aligned.label;
    const Eigen::MatrixXf features = cepstra_->Features(
        hearing.range.first + word.start_frame,
        hearing.range.first + word.end_frame, known.normalization);
    for (int i = 0; i < static_cast<int>(aligned.frames.size()); ++i) {
      if (hearing.IsBlank(word.start_frame + i)) continue;
      speech.features.col(static_cast<Eigen::Index>(speech.senones.size())) =
          features.col(i);
      speech.senones.push_back(aligned.frames[i].senone);
    }
  }
  speech.features.conservativeResize(
      Eigen::NoChange, static_cast<Eigen::Index>(speech.senones.size()));
  return speech;
}

// A pass on the twin is only good for finding the transform.
Utterance GmmPolicy::Learn(Task* task, Utterance utterance) {
  const bool used_twin = uses_twin();
  if (settings_.adapts)
    speaker_.Learn(model_, Align(*task, &utterance),
                   settings_.effort.learning_step);
  if (!is_scouting_ && used_twin == uses_twin()) return utterance;
  task->decoder().Decode(task->decoder().scores(), task->decoder().range(),
                         voice(), task->focus());
  Utterance again = task->Finish(voice());
  again.speech_measures = utterance.speech_measures;
  return again;
}

Utterance GmmPolicy::Conclude(Task* task, bool in_silence) {
  const FrameRange range = task->decoder().range();
  const bool drops_noise = settings_.strictness.drops_noise;
  if (drops_noise) DropSoundsFromMean(task);
  Utterance utterance = Verified(task, in_silence, uses_twin());
  if (!utterance.words.empty()) {
    std::optional<Speaker> before;
    if (uses_twin()) before = speaker_;
    utterance = Learn(task, std::move(utterance));
    if (before && !task->verifier().AcceptsSentence(utterance.confidences,
                                                    /*is_new_voice=*/false)) {
      speaker_ = std::move(*before);
      utterance = {};
    }
  }
  if (!utterance.words.empty()) {
    if (met_stranger_) voice_start_ = range.first;
    mean_of_words_ = MeanWith(utterance, range.end);
  } else if (drops_noise) {
    ReplaceMean(mean_of_words_, range.end);
  }
  met_stranger_ = false;
  return utterance;
}

}  // namespace lexivox
