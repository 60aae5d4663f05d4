#include "decoder/alignment/heard_recording.h"

#include <algorithm>
#include <cmath>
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
              [this](const Utterance& utterance) { AddUtterance(utterance); }) {
  stream_.Reset(speaker);
}

void HeardRecording::Accept(Span<float> samples, int sample_rate_hz) {
  stream_.Accept(samples, sample_rate_hz);
}

void HeardRecording::AddUtterance(const Utterance& utterance) {
  const auto first_frame = static_cast<int32_t>(utterance.first_frame);
  if (!turns_.empty())
    turns_.back().end_frame = (words_.back().end_frame + first_frame +
                               utterance.words.front().start_frame) /
                              2;
  for (const Segment& word : utterance.words)
    words_.push_back({word.label, first_frame + word.start_frame,
                      first_frame + word.end_frame});
  turns_.push_back({INT64_MAX, speaker().voice()});
}

std::vector<Segment> HeardRecording::Finish() {
  stream_.Finish();
  if (turns_.empty()) turns_.push_back({INT64_MAX, speaker().voice()});
  return std::move(words_);
}

const HeardRecording::Turn& HeardRecording::TurnAt(FrameIndex frame) const {
  return *std::partition_point(
      turns_.begin(), turns_.end(),
      [&](const Turn& each) { return each.end_frame <= frame; });
}

std::vector<Segment> HeardRecording::Decode(const CompiledModel& model,
                                            const DecoderSettings& settings,
                                            FrameRange range, FrameRange hole) {
  if (hole.size() <= 0) hole = {range.end, range.end};
  RangeDecoder decoder(model.MakeSearch(settings.lm_weight, settings.search));
  decoder.Decode(scores(), {range.first, range.first}, VoiceAt(range.first),
                 {settings.effort.outline_step});
  for (const FrameRange part :
       {FrameRange{range.first, hole.first}, FrameRange{hole.end, range.end}}) {
    for (FrameIndex frame = part.first; frame < part.end;) {
      const Turn& turn = TurnAt(frame);
      decoder.SkipTo(frame, turn.voice);
      frame = std::min(turn.end_frame, part.end);
      decoder.Extend(frame, turn.voice);
    }
  }
  std::vector<Segment> words =
      WordsTo(*decoder.search(), decoder.search()->Finish().trace);
  for (Segment& word : words) {
    const bool is_before_hole = range.first + word.start_frame < hole.first;
    const auto shift =
        static_cast<int32_t>(range.first + (is_before_hole ? 0 : hole.size()));
    word.start_frame += shift;
    word.end_frame += shift;
  }
  return words;
}

std::vector<AlignedFrame> HeardRecording::Align(Span<Segment> words,
                                                size_t index) {
  return AlignWord({model_->topology(), scores(), frames(),
                    VoiceAt(words[index].start_frame)},
                   {model_->lexicon(), words}, index)
      .frames;
}

double HeardRecording::Misfit(const Segment& word, Span<AlignedFrame> states) {
  if (states.empty()) return HUGE_VAL;
  const Voice& voice = VoiceAt(word.start_frame);
  scores()->Seek(word.start_frame, voice, /*outline_step=*/1);
  double total = 0;
  for (const AlignedFrame& state : states)
    total += scores()->Next(voice, word.end_frame).CostOf(state.senone);
  return total / static_cast<double>(states.size());
}

}  // namespace lexivox
