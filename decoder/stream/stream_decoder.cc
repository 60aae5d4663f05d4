#include "decoder/stream/stream_decoder.h"

#include <algorithm>
#include <cmath>

#include "decoder/commands/keywords.h"

namespace lexivox {
namespace {

constexpr FrameIndex kMarginFrames = MeanGate::kMarginFrames;
// After this long with nothing but steady noise, no word can be in progress.
constexpr FrameIndex kMaxInactiveFrames = 150;
// Enough that the last word of other speech does not seem to stand alone.
constexpr FrameIndex kLeadWithinSpeech = 80;

}  // namespace

StreamDecoder::StreamDecoder(const std::shared_ptr<const CompiledModel>& model,
                             const DecoderSettings& settings,
                             UtteranceHandler handler)
    : sources_(model->sources),
      settings_(settings),
      handler_(std::move(handler)),
      decoder_(model, settings),
      endpointer_(model->acoustic(), settings),
      speaker_(model->acoustic().frontend),
      mean_gate_(model->acoustic().frontend),
      mean_of_words_(speaker_.mean) {
  StartStream();
}

void StreamDecoder::Accept(Span<float> samples) {
  features_->Accept(samples);
  DecodeAvailable();
}

void StreamDecoder::Finish() {
  features_->Finish();
  DecodeAvailable();
  StartStream();
}

Utterance StreamDecoder::Partial() const {
  return is_in_utterance_ && !decoder_.spots_keywords() ? decoder_.Partial()
                                                        : Utterance();
}

void StreamDecoder::Reset(const Speaker& speaker) {
  StartStream();
  speaker_ = speaker;
  mean_of_words_ = speaker.mean;
}

void StreamDecoder::StartStream() {
  ApplyChangesBefore(INT64_MAX);
  mean_of_words_ = speaker_.mean;
  features_ = std::make_shared<FeatureStream>(sources_->acoustic().frontend);
  mean_gate_ = MeanGate(sources_->acoustic().frontend);
  idle_position_ = first_frame_ = voice_start_ = 0;
  lead_frames_ = kMarginFrames;
  is_in_utterance_ = false;
}

void StreamDecoder::ApplyChangesBefore(FrameIndex frame) {
  for (; !next_voices_.empty() && next_voices_.front().frame <= frame;
       next_voices_.pop_front())
    speaker_.transform = next_voices_.front().value;
  for (; !next_models_.empty() && next_models_.front().frame <= frame;
       next_models_.pop_front())
    decoder_.SetModel(next_models_.front().value);
}

void StreamDecoder::DecodeAvailable() {
  while ((is_in_utterance_ || WakeOnActivity()) && DecodeNextBlock()) {
  }
}

// Between utterances nothing is scored or searched.
bool StreamDecoder::WakeOnActivity() {
  while (idle_position_ < features_->num_frames() &&
         !features_->frame(idle_position_).is_active)
    ++idle_position_;
  UpdateMean(idle_position_);
  first_frame_ = std::max(first_frame_, idle_position_ - lead_frames_);
  if (!settings_.keeps_frames)
    features_->DropBefore(idle_position_ - lead_frames_ - kMarginFrames);
  ApplyChangesBefore(idle_position_);
  if (idle_position_ == features_->num_frames()) return false;
  is_in_utterance_ = true;
  last_active_frame_ = idle_position_;
  redone_frames_ = 0;
  // A change that comes in answer to a result is a few frames behind its
  // endpoint.
  ApplyChangesBefore(idle_position_ + kMarginFrames);
  decoder_.Start(features_.get(), &speaker_, first_frame_);
  return true;
}

// Returns false if it must wait for more audio.
bool StreamDecoder::DecodeNextBlock() {
  const FrameIndex begin = decoder_.position();
  if (!next_models_.empty() && next_models_.front().frame <= begin &&
      decoder_.Partial().words.empty()) {
    // Nothing has been said yet, so the new model can have this utterance.
    ApplyChangesBefore(begin);
    decoder_.Redo(begin);
  }
  FrameIndex end = std::max(begin + settings_.block_frames, idle_position_ + 1);
  const FrameIndex horizon =
      end + std::max<FrameIndex>(
                settings_.mean_lookahead_frames,
                FrameIndex{kLookaheadFrames} + features_->context_frames());
  if (horizon > features_->num_frames() && !features_->is_finished())
    return false;
  end = std::min(end, features_->num_frames());
  UpdateMean(std::min(horizon, features_->num_frames()));
  if (begin == first_frame_) starting_mean_ = speaker_.mean.Value().mean;
  for (FrameIndex frame = begin; frame < end; ++frame) {
    if (features_->frame(frame).is_active)
      last_active_frame_ = std::max(last_active_frame_, frame);
  }
  decoder_.AdvanceTo(end);
  const bool is_last_block =
      end == features_->num_frames() && features_->is_finished();
  if (settings_.is_live) {
    const FrameIndex silence =
        is_last_block ? settings_.endpoint_frames
                      : endpointer_.TrailingSilence(decoder_.search());
    if (MeanHasDrifted(silence)) Redo(end);
    // Early in a pause, so that the final result does not wait for it.
    if (silence / settings_.block_frames ==
            settings_.endpoint_frames / 3 / settings_.block_frames &&
        silence > 0)
      decoder_.RedoIfStranger();
  }

  const auto is_in_pause = [&] {
    return endpointer_.IsEndpoint(decoder_.search(), decoder_.rival()) ||
           end - last_active_frame_ >
               settings_.endpoint_frames + kMaxInactiveFrames;
  };
  const bool is_full = end - first_frame_ + settings_.block_frames >
                       settings_.max_utterance_frames;
  if (!is_last_block && !is_full && !is_in_pause()) {
    // Who says a wake phrase may well talk on.
    if (settings_.is_live && decoder_.spots_keywords() && HasPassedKeyword())
      EndUtterance(/*in_silence=*/true);
    return true;
  }
  // What seemed a pause may be speech in another voice.
  decoder_.RedoIfStranger();
  if (is_last_block) {
    EndUtterance(/*in_silence=*/false);
  } else if (is_in_pause()) {
    EndUtterance(/*in_silence=*/true);
  } else if (is_full) {
    Redo(first_frame_ + Endpointer::ChooseCut(decoder_.search()));
    EndUtterance(/*in_silence=*/false);
  }
  return true;
}

bool StreamDecoder::HasPassedKeyword() const {
  constexpr int32_t kSettlingFrames = 20;
  const Utterance partial = decoder_.Partial();
  const std::vector<KeywordHit> hits =
      FindKeywords(partial.model->graph, partial.words);
  return !hits.empty() && !hits.back().may_go_on &&
         partial.words[hits.back().end - 1].end_frame + kSettlingFrames <=
             decoder_.search().num_frames();
}

void StreamDecoder::UpdateMean(FrameIndex end) {
  mean_gate_.AdvanceTo(
      end, *features_,
      [this](const Eigen::VectorXf& cepstrum) { speaker_.mean.Add(cepstrum); });
}

// A live stream begins before its mean is known. The search is fast enough to
// go back: at growing intervals, and once more early in a pause, so that the
// final result does not wait for it.
bool StreamDecoder::MeanHasDrifted(FrameIndex trailing_silence) const {
  constexpr float kTolerance = 3;
  const FrameIndex length = decoder_.position() - first_frame_;
  const bool is_due = 2 * length >= 3 * redone_frames_ ||
                      (2 * trailing_silence >= settings_.endpoint_frames &&
                       length - redone_frames_ > trailing_silence);
  return is_due &&
         (speaker_.mean.Value().mean - starting_mean_).norm() > kTolerance;
}

CepstralMean StreamDecoder::MeanWith(const Utterance& utterance) const {
  constexpr FrameIndex kWordMarginFrames = 15;
  CepstralMean mean = mean_of_words_;
  FrameIndex frame = first_frame_;
  for (const Segment& word : utterance.words) {
    const FrameIndex end = std::min(
        first_frame_ + word.end_frame + kWordMarginFrames, decoder_.position());
    for (frame = std::max(frame,
                          first_frame_ + word.start_frame - kWordMarginFrames);
         frame < end; ++frame) {
      if (!features_->frame(frame).is_blank)
        mean.Add(features_->frame(frame).cepstrum);
    }
  }
  return mean;
}

// Loud sounds beside the speech pull the mean far from that of its words.
void StreamDecoder::RedoIfMeanIsOfSounds() {
  constexpr float kLeastFrames = 50;
  constexpr float kTolerance = 10;
  const Utterance partial = decoder_.Partial();
  if (partial.words.empty()) return;
  const CepstralMean mean = MeanWith(partial);
  if (mean.count < kLeastFrames ||
      (mean.Value().mean - speaker_.mean.Value().mean).norm() <= kTolerance)
    return;
  ReplaceMean(mean);
  Redo(decoder_.position());
}

// What lies ahead is then counted again.
void StreamDecoder::ReplaceMean(const CepstralMean& mean) {
  speaker_.mean = mean;
  mean_gate_ = MeanGate(sources_->acoustic().frontend, decoder_.position());
}

void StreamDecoder::Redo(FrameIndex end) {
  starting_mean_ = speaker_.mean.Value().mean;
  redone_frames_ = end - first_frame_;
  decoder_.Redo(end);
}

void StreamDecoder::EndUtterance(bool in_silence) {
  const FrameIndex end = decoder_.position();
  const bool is_within_speech =
      decoder_.rival() != nullptr &&
      endpointer_.TrailingSilence(*decoder_.rival()) < kMarginFrames;
  if (settings_.drops_noise) RedoIfMeanIsOfSounds();
  // Finishing would force a grammar's words onto mere noise.
  Utterance utterance = in_silence && decoder_.Partial().words.empty()
                            ? Utterance()
                            : decoder_.Finish();
  if (!utterance.words.empty() && decoder_.met_stranger())
    voice_start_ = first_frame_;
  if (!utterance.words.empty()) {
    mean_of_words_ = MeanWith(utterance);
  } else if (settings_.drops_noise) {
    ReplaceMean(mean_of_words_);
  }
  std::vector<Utterance> results;
  if (decoder_.spots_keywords()) {
    results = decoder_.KeywordsOf(utterance);
  } else if (!utterance.words.empty()) {
    results.push_back(std::move(utterance));
  }
  // A word may be starting unnoticed, so the next utterance shares the pause.
  const FrameIndex last_word_end =
      first_frame_ +
      (results.empty() ? 1 : results.back().words.back().end_frame);
  lead_frames_ =
      results.empty() && is_within_speech ? kLeadWithinSpeech : kMarginFrames;
  first_frame_ = in_silence ? std::max(last_word_end, end - lead_frames_) : end;
  idle_position_ = end;
  is_in_utterance_ = false;
  for (Utterance& result : results) handler_(std::move(result));
}

}  // namespace lexivox
