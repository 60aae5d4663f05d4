#include "decoder/alignment/heard_recording.h"

#include <algorithm>
#include <utility>

namespace lexivox {
namespace {

DecoderSettings KeepingFrames(DecoderSettings settings) {
  settings.keeps_frames = true;
  return settings;
}

}  // namespace

HeardRecording::HeardRecording(
    const std::shared_ptr<const CompiledModel>& model,
    const DecoderSettings& settings, const Speaker& speaker)
    : model_(model),
      stream_(model, KeepingFrames(settings),
              [this](const Utterance& utterance) { AddUtterance(utterance); }),
      working_(model->acoustic().frontend),
      scorer_(model->acoustic().mixtures, model->acoustic().packed,
              settings.density_beam) {
  stream_.Reset(speaker);
  features_ = stream_.features();
}

void HeardRecording::Accept(Span<float> samples, int sample_rate_hz) {
  stream_.Accept(samples, sample_rate_hz);
}

void HeardRecording::AddUtterance(const Utterance& utterance) {
  const auto first_frame = static_cast<int32_t>(utterance.first_frame);
  if (!voices_.empty())
    voices_.back().end_frame = (words_.back().end_frame + first_frame +
                                utterance.words.front().start_frame) /
                               2;
  for (const Segment& word : utterance.words)
    words_.push_back({word.label, first_frame + word.start_frame,
                      first_frame + word.end_frame});
  voices_.push_back({INT32_MAX, speaker().mean, speaker().transform});
}

std::vector<Segment> HeardRecording::Finish() {
  stream_.Finish();
  if (voices_.empty())
    voices_.push_back({INT32_MAX, speaker().mean, speaker().transform});
  return std::move(words_);
}

int32_t HeardRecording::MoveTo(int32_t frame) {
  const Voice& voice = *std::partition_point(
      voices_.begin(), voices_.end(),
      [&](const Voice& each) { return each.end_frame <= frame; });
  working_.mean = voice.mean;
  working_.transform = voice.transform;
  return voice.end_frame;
}

std::vector<Segment> HeardRecording::Decode(
    std::shared_ptr<const CompiledModel> model, const DecoderSettings& settings,
    FrameRange range, FrameRange hole) {
  if (hole.first >= hole.end) hole = {range.end, range.end};
  UtteranceDecoder decoder(std::move(model), settings);
  decoder.Start(features_.get(), &working_, range.first);
  for (const FrameRange part :
       {FrameRange{range.first, hole.first}, FrameRange{hole.end, range.end}}) {
    for (int32_t frame = part.first; frame < part.end;) {
      const int32_t end = std::min(MoveTo(frame), part.end);
      decoder.JumpTo(frame);
      decoder.AdvanceTo(frame = end);
    }
  }
  std::vector<Segment> words = decoder.Finish().words;
  for (Segment& word : words) {
    const int32_t shift =
        range.first + (range.first + word.start_frame < hole.first
                           ? 0
                           : hole.end - hole.first);
    word.start_frame += shift;
    word.end_frame += shift;
  }
  return words;
}

Eigen::MatrixXf HeardRecording::PrepareToScore(const Segment& word) {
  MoveTo(word.start_frame);
  const PackedMixtures& mixtures =
      model_->acoustic().PackedFor(working_.is_adapted());
  if (std::exchange(scored_mixtures_, &mixtures) != &mixtures)
    scorer_.Reset(mixtures);
  return ApplyTransform(working_.transform,
                        features_->Features(word.start_frame, word.end_frame,
                                            working_.mean.Value()));
}

std::vector<AlignedFrame> HeardRecording::Align(Span<Segment> words,
                                                size_t index) {
  return WordAligner(model_->acoustic(), model_->lexicon(),
                     PrepareToScore(words[index]), &scorer_)
      .Align(words, index);
}

double HeardRecording::Misfit(const Segment& word, Span<AlignedFrame> states) {
  if (states.empty()) return 0;
  scorer_.Push(PrepareToScore(word));
  double total = 0;
  for (const AlignedFrame& state : states)
    total += scorer_.Pop().CostOf(state.senone);
  return total / static_cast<double>(states.size());
}

}  // namespace lexivox
