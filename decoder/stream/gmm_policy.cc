#include "decoder/stream/gmm_policy.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "acoustic/gmm/voice_fit.h"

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
  voice_start_ = reviewed_end_ = 0;
  has_heard_words_ = false;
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
  // The other pass may have begun the utterance a little later.
  FollowUpTo(range.first + 2 * settings_.margin_frames);
  is_scouting_ = settings_.adapts && uses_twin() && task->scouting();
  starting_mean_ = speaker_.mean.Value().mean;
  starting_frames_ = range.size();
  task->decoder().Decode(scores, range, voice(),
                         is_scouting_ ? *task->scouting() : task->focus());
}

void GmmPolicy::DecodeAgain(Task* task) {
  Decode(task, task->decoder().scores(), task->range());
}

// A new voice begins before its mean is known. The search is fast enough to go
// back: at growing intervals while it is short, and once more early in a pause
// unless a second pass will follow anyway.
bool GmmPolicy::HasMeanDrifted(FrameIndex length, FrameIndex silence) const {
  constexpr double kSettledSeconds = 2;
  constexpr double kShortSeconds = 1.5;
  constexpr float kTolerance = 3;
  if (mean_of_words_.count >= static_cast<float>(FramesIn(kSettledSeconds)))
    return false;
  const bool gets_second_pass =
      is_scouting_ ||
      (settings_.adapts && uses_twin() &&
       length - silence > FramesIn(model_.least_adaptation_seconds));
  const bool is_due =
      (length >= 2 * starting_frames_ && length <= FramesIn(kShortSeconds)) ||
      (!gets_second_pass && 2 * silence >= settings_.endpoint_frames &&
       length - starting_frames_ > silence);
  return is_due &&
         (speaker_.mean.Value().mean - starting_mean_).norm() > kTolerance;
}

// It works early in a pause, so that the final result need not wait.
void GmmPolicy::Watch(Task* task, FrameIndex silence) {
  const FrameRange range = task->range();
  if (HasMeanDrifted(range.size(), silence)) DecodeAgain(task);
  if (3 * silence >= settings_.endpoint_frames &&
      reviewed_end_ <= range.end - silence)
    Review(task);
}

// Of a mean over that of the words so far.
float GmmPolicy::DecibelsAbove(const CepstralMean& mean) const {
  return (mean.Value().mean[0] - mean_of_words_.Value().mean[0]) /
         model_.frontend.mfcc.LevelOfDecibel();
}

bool GmmPolicy::IsUnlikeSpeaker(FrameRange range, const Speaker& other) const {
  constexpr float kMostDecibels = 12;
  return std::abs(DecibelsAbove(other.mean)) > kMostDecibels ||
         FitsClearlyBetter(model_, *cepstra_, range, other.voice(),
                           {mean_of_words_.Value(), speaker_.transform},
                           settings_.effort.density_beam);
}

// A noise fits no voice, and is no reason to forget one. Nor is a breath after
// speech, which can pass for a short word once it is given a level of its own.
bool GmmPolicy::HearsSpeechOf(const Speaker& other, Task* task) const {
  constexpr double kLongestBreathSeconds = 0.8;
  const FrameIndex most_of_noise =
      has_heard_words_ && DecibelsAbove(other.mean) < 0
          ? FramesIn(kLongestBreathSeconds)
          : 0;
  const auto is_speech = [&](Utterance heard) {
    FrameIndex num_frames = 0;
    for (const Segment& word : heard.words) num_frames += word.num_frames();
    return num_frames > most_of_noise && task->IsSpeech(&heard, other.voice());
  };
  return is_speech(task->Heard()) ||
         is_speech(task->Glance(other.voice(), voice()));
}

// Quiet speech passes for silence, and cut short, for a breath.
bool GmmPolicy::NeedsMore(const Task& task) const {
  constexpr double kEnoughSeconds = 2.5;
  const FrameRange range = task.range();
  if (!has_heard_words_ || range.size() >= FramesIn(kEnoughSeconds))
    return false;
  FrameIndex frame = std::max(range.first, range.end - settings_.margin_frames);
  while (frame < range.end && !cepstra_->frame(frame).is_active) ++frame;
  return frame < range.end && task.Heard().words.empty();
}

// Tries the utterance as if it stood alone.
void GmmPolicy::Review(Task* task) {
  const FrameRange range = task->range();
  reviewed_end_ = range.end;
  if (mean_of_words_.count == 0) return;
  // A transform that was given to it is not its own to drop.
  Speaker stranger = settings_.adapts ? Speaker(model_.frontend) : speaker_;
  stranger.mean = CepstralMean(model_.frontend);
  stranger.phone_frames = Eigen::VectorXf();
  MeanGate gate(model_.frontend, range.first);
  gate.AdvanceTo(range.end, *cepstra_, [&](const Eigen::VectorXf& cepstrum) {
    stranger.mean.Add(cepstrum);
  });
  if (stranger.mean.count == 0 || !IsUnlikeSpeaker(range, stranger) ||
      !HearsSpeechOf(stranger, task))
    return;
  speaker_ = std::move(stranger);
  DecodeAgain(task);
  mean_gate_ = gate;
  mean_of_words_ = CepstralMean(model_.frontend);
  voice_start_ = range.first;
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
  const FrameIndex end = task->range().end;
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
  SpokenFrames spoken =
      AlignWords(task.HearingIn(known), task.model().lexicon(),
                 task.model().static_graph.has_value(), &utterance->words);
  const Eigen::MatrixXf features = cepstra_->Features(
      task.range().first, task.range().end, known.normalization);
  return {features(Eigen::all, spoken.frames), std::move(spoken.senones)};
}

// Makes the last pass, if one is due, and has no words if that is rejected.
Utterance GmmPolicy::LearnFrom(Task* task, Utterance utterance) {
  const FrameRange range = task->range();
  // What it learns under lenient rejection may have to be taken back.
  std::optional<Speaker> before;
  if (uses_twin()) before = speaker_;
  const Eigen::VectorXf phone_frames = CountPhoneFrames(
      model_.topology, {task->model().lexicon(), utterance.words});
  const bool is_repetition = speaker_.IsRepetition(phone_frames);
  if (!is_repetition) {
    if (settings_.adapts)
      speaker_.Learn(model_, Align(*task, &utterance),
                     settings_.effort.learning_step);
    speaker_.AddPhones(phone_frames, settings_.clock);
  }
  // A pass on the twin is only good for finding the transform.
  if (is_scouting_ || (before && !uses_twin())) {
    task->decoder().Decode(task->decoder().scores(), range, voice(),
                           task->focus());
    const SpeechMeasures measures = utterance.speech_measures;
    utterance = task->Finish(voice());
    utterance.speech_measures = measures;
  }
  if (before &&
      !task->verifier().AcceptsSentence(utterance.CommandConfidences(),
                                        /*is_new_voice=*/false)) {
    speaker_ = std::move(*before);
    task->NoteRejection(utterance, Rejection::kDoubt);
    return {};
  }
  if (is_repetition) {
    ReplaceMean(mean_of_words_, range.end);
  } else {
    mean_of_words_ = MeanWith(utterance, range.end);
  }
  return utterance;
}

Utterance GmmPolicy::Conclude(Task* task, bool in_silence) {
  if (settings_.strictness.drops_noise) DropSoundsFromMean(task);
  Utterance utterance = Verified(task, in_silence, uses_twin());
  if (!utterance.words.empty())
    utterance = LearnFrom(task, std::move(utterance));
  has_heard_words_ |= !utterance.words.empty();
  return utterance;
}

void GmmPolicy::Dismiss(const Task& task) {
  if (settings_.strictness.drops_noise)
    ReplaceMean(mean_of_words_, task.range().end);
}

}  // namespace lexivox
