#ifndef LEXIVOX_DECODER_ALIGNMENT_HEARD_RECORDING_H_
#define LEXIVOX_DECODER_ALIGNMENT_HEARD_RECORDING_H_

#include <memory>
#include <optional>
#include <vector>

#include "decoder/stream/two_pass_decoder.h"

namespace lexivox {

// A recording that is recognized as it streams in, and then kept with what was
// learned of its voices, so that any part of it can be decoded again. Segments
// count their frames from its start.
class HeardRecording {
 public:
  HeardRecording(const std::shared_ptr<const CompiledModel>& model,
                 const DecoderSettings& settings, const Speaker& speaker);

  void Accept(Span<float> samples, int sample_rate_hz);
  // Ends the stream and returns its words. The other calls come after this.
  std::vector<Segment> Finish();

  FrameRange frames() const { return {0, scores()->num_frames()}; }
  ScoreStream* scores() const { return stream_.scores(); }
  const Speaker& speaker() const { return stream_.speaker(); }
  const Voice& VoiceAt(FrameIndex frame) const { return TurnAt(frame).voice; }

  // `model` has the lexicon of the first. It passes over the frames of `hole`.
  std::vector<Segment> Decode(const CompiledModel& model,
                              const DecoderSettings& settings, FrameRange range,
                              FrameRange hole = {0, 0});
  // The states of words[index].
  std::vector<AlignedFrame> Align(Span<Segment> words, size_t index);
  // By how many nats a frame those explain it worse than the best senones do.
  // Infinite for a word that is cut too short for its states.
  double Misfit(const Segment& word, Span<AlignedFrame> states);

 private:
  // The voice of the frames up to `end_frame`.
  struct Turn {
    FrameIndex end_frame;
    Voice voice;
  };

  void AddUtterance(const Utterance& utterance);
  const Turn& TurnAt(FrameIndex frame) const;

  std::shared_ptr<const CompiledModel> model_;
  TwoPassDecoder stream_;
  std::vector<Segment> words_;
  std::vector<Turn> turns_;
};

}  // namespace lexivox

#endif  // LEXIVOX_DECODER_ALIGNMENT_HEARD_RECORDING_H_
