#include "decoder/stream_decoder.h"

#include <algorithm>
#include <utility>

namespace lexivox {
namespace {

// Quiet frames on each side of activity that still belong to the speech.
constexpr FrameIndex kMarginFrames = 30;
// After this long with nothing but steady noise, no word can be in progress.
constexpr FrameIndex kMaxInactiveFrames = 150;
// What any senone but silence's costs in a frame of digital silence.
constexpr float kBlankCost = 8;

std::vector<Segment> WordsOf(std::vector<Segment> path) {
  path.erase(std::remove_if(path.begin(), path.end(),
                            [](const Segment& segment) {
                              return segment.label == kNoLabel;
                            }),
             path.end());
  return path;
}

}  // namespace

StreamDecoder::StreamDecoder(const CompiledModel& model,
                             const DecoderSettings& settings)
    : model_(model),
      settings_(settings),
      scorer_(model.acoustic.mixtures, model.acoustic.packed,
              settings.density_beam),

      search_(MakeSearch(model, settings.lm_weight, settings.search)),
      endpointer_(model.acoustic, settings),
      mean_(model.acoustic.frontend) {
  StartStream();
}

std::vector<Utterance> StreamDecoder::Accept(Span<float> samples) {
  features_->Accept(samples);
  return DecodeAvailable();
}

std::vector<Utterance> StreamDecoder::Finish() {
  features_->Finish();
  std::vector<Utterance> utterances = DecodeAvailable();
  StartStream();
  return utterances;
}

Utterance StreamDecoder::Partial() const {
  if (!is_in_utterance_) return {};
  return {first_frame_,
          WordsOf(search_->traceback().BestPath(search_->Front().trace))};
}

void StreamDecoder::Reset() {
  mean_ = CepstralMean(model_.acoustic.frontend);
  StartStream();
}

void StreamDecoder::StartStream() {
  features_.emplace(model_.acoustic.frontend);
  mean_end_ = last_counted_ = counting_end_ = idle_position_ = first_frame_ = 0;
  is_in_utterance_ = false;
}

std::vector<Utterance> StreamDecoder::DecodeAvailable() {
  std::vector<Utterance> utterances;
  while ((is_in_utterance_ || WakeOnActivity()) &&
         DecodeNextBlock(&utterances)) {
  }
  return utterances;
}

// Between utterances nothing is scored or searched.
bool StreamDecoder::WakeOnActivity() {
  while (idle_position_ < features_->num_frames() &&
         !features_->frame(idle_position_).is_active)
    ++idle_position_;
  UpdateMean(idle_position_);
  first_frame_ = std::max(first_frame_, idle_position_ - kMarginFrames);
  features_->DropBefore(idle_position_ - 2 * kMarginFrames);
  if (idle_position_ == features_->num_frames()) return false;
  is_in_utterance_ = true;
  last_active_frame_ = idle_position_;
  restart_frames_ = 0;
  search_->Start();
  return true;
}

// Returns false if it must wait for more audio.
bool StreamDecoder::DecodeNextBlock(std::vector<Utterance>* utterances) {
  FrameIndex end =
      std::max(position() + settings_.block_frames, idle_position_ + 1);
  const FrameIndex horizon =
      end + std::max<FrameIndex>(
                settings_.mean_lookahead_frames,
                FrameIndex{kLookaheadFrames} + features_->context_frames());
  if (horizon > features_->num_frames() && !features_->is_finished())
    return false;
  end = std::min(end, features_->num_frames());
  UpdateMean(std::min(horizon, features_->num_frames()));
  if (search_->num_frames() == 0) starting_mean_ = mean_.Value();
  for (FrameIndex frame = position(); frame < end; ++frame) {
    if (features_->frame(frame).is_active)
      last_active_frame_ = std::max(last_active_frame_, frame);
  }
  Advance(end);
  const bool is_last_block =
      end == features_->num_frames() && features_->is_finished();
  if (settings_.is_live &&
      MeanHasDrifted(is_last_block ? settings_.endpoint_frames
                                   : endpointer_.TrailingSilence(*search_)))
    Restart(end);

  if (is_last_block) {
    EndUtterance(/*in_silence=*/false, utterances);
  } else if (endpointer_.TrailingSilence(*search_) >=
                 endpointer_.RequiredSilence(*search_) ||
             end - last_active_frame_ >
                 settings_.endpoint_frames + kMaxInactiveFrames) {
    EndUtterance(/*in_silence=*/true, utterances);
  } else if (search_->num_frames() + settings_.block_frames >
             settings_.max_utterance_frames) {
    Restart(first_frame_ + Endpointer::ChooseCut(*search_));
    EndUtterance(/*in_silence=*/false, utterances);
  }
  return true;
}

// Long pauses stay out of the mean, as they were out of the training data's.
void StreamDecoder::UpdateMean(FrameIndex end) {
  for (; mean_end_ < end; ++mean_end_) {
    if (features_->frame(mean_end_).is_active)
      counting_end_ = mean_end_ + kMarginFrames;
    if (mean_end_ >= counting_end_) continue;
    for (last_counted_ = std::max(last_counted_, mean_end_ - kMarginFrames);
         last_counted_ <= mean_end_; ++last_counted_) {
      if (!features_->frame(last_counted_).is_blank)
        mean_.Add(features_->frame(last_counted_).cepstrum);
    }
  }
}

// A live stream begins before its mean is known. The search is fast enough to
// go back: at growing intervals, and once more early in a pause, so that the
// final result does not wait for it.
bool StreamDecoder::MeanHasDrifted(FrameIndex trailing_silence) const {
  constexpr float kTolerance = 3;
  const FrameIndex length = search_->num_frames();
  const bool is_due = 2 * length >= 3 * restart_frames_ ||
                      (2 * trailing_silence >= settings_.endpoint_frames &&
                       length - restart_frames_ > trailing_silence);
  return is_due && (mean_.Value() - starting_mean_).norm() > kTolerance;
}

// Decodes the utterance again from its start to `end`.
void StreamDecoder::Restart(FrameIndex end) {
  search_->Start();
  starting_mean_ = mean_.Value();
  restart_frames_ = end - first_frame_;
  Advance(end);
}

void StreamDecoder::Advance(FrameIndex end) {
  if (search_->num_frames() == 0) scorer_.Clear();
  const FrameIndex scoring_end =
      std::min(end + FrameIndex{kLookaheadFrames}, features_->num_frames());
  while (position() < end) {
    const FrameIndex begin =
        position() + static_cast<FrameIndex>(scorer_.size());
    if (scorer_.size() <= kLookaheadFrames && begin < scoring_end) {
      constexpr FrameIndex kMostFramesScoredAtOnce = 16;
      const FrameIndex count =
          std::min(scoring_end - begin, kMostFramesScoredAtOnce);
      scorer_.Push(features_->Features(begin, begin + count, mean_.Value()));
      for (FrameIndex frame = begin; frame < begin + count; ++frame) {
        if (features_->frame(frame).is_blank)
          scorer_.Force(frame - position(),
                        model_.acoustic.FillerSenones(model_.acoustic.silence),
                        kBlankCost);
      }
    }
    search_->Advance(scorer_.Pop());
  }
}

void StreamDecoder::EndUtterance(bool in_silence,
                                 std::vector<Utterance>* utterances) {
  const FrameIndex end = position();
  Utterance utterance{
      first_frame_,
      WordsOf(search_->traceback().BestPath(search_->Finish().trace))};
  // A word may be starting unnoticed, so the next utterance shares the pause.
  const FrameIndex last_word_end =
      first_frame_ +
      (utterance.words.empty() ? 1 : utterance.words.back().end_frame);
  first_frame_ =
      in_silence ? std::max(last_word_end, end - kMarginFrames) : end;
  idle_position_ = end;
  is_in_utterance_ = false;
  if (!utterance.words.empty()) utterances->push_back(std::move(utterance));
}

}  // namespace lexivox
