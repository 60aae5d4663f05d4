#ifndef LEXIVOX_DECODER_ALIGNMENT_HEARD_RECORDING_H_
#define LEXIVOX_DECODER_ALIGNMENT_HEARD_RECORDING_H_

#include <memory>
#include <optional>
#include <vector>

#include "decoder/stream/two_pass_decoder.h"

namespace lexivox {

// The frames of a recording from `first` up to `end`.
struct FrameRange {
  int32_t first;
  int32_t end;
};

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

  FrameRange frames() const {
    return {0, static_cast<int32_t>(features_->num_frames())};
  }
  const Speaker& speaker() const { return stream_.speaker(); }
  const FeatureStream& features() const { return *features_; }
  // The mean and the transform at a frame. Valid until the next call of any
  // kind.
  const Speaker& VoiceAt(int32_t frame) {
    MoveTo(frame);
    return working_;
  }

  // `model` has the lexicon of the first. It passes over the frames of `hole`.
  std::vector<Segment> Decode(std::shared_ptr<const CompiledModel> model,
                              const DecoderSettings& settings, FrameRange range,
                              FrameRange hole = {0, 0});
  // The states of words[index].
  std::vector<AlignedFrame> Align(Span<Segment> words, size_t index);
  // By how many nats a frame those explain it worse than the best senones do.
  double Misfit(const Segment& word, Span<AlignedFrame> states);

 private:
  // How features are made for the frames up to `end_frame`.
  struct Voice {
    int32_t end_frame;
    CepstralMean mean;
    FeatureTransform transform;
  };

  void AddUtterance(const Utterance& utterance);
  // Makes `working_` the speaker at a frame, and returns up to where it holds.
  int32_t MoveTo(int32_t frame);
  Eigen::MatrixXf PrepareToScore(const Segment& word);

  std::shared_ptr<const CompiledModel> model_;
  TwoPassDecoder stream_;
  std::shared_ptr<const FeatureStream> features_;
  std::vector<Segment> words_;
  std::vector<Voice> voices_;
  Speaker working_;
  Scorer scorer_;
  const PackedMixtures* scored_mixtures_ = nullptr;
};

}  // namespace lexivox

#endif  // LEXIVOX_DECODER_ALIGNMENT_HEARD_RECORDING_H_
