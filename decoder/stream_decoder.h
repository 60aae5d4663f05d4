#ifndef LEXIVOX_DECODER_STREAM_DECODER_H_
#define LEXIVOX_DECODER_STREAM_DECODER_H_

#include <Eigen/Core>
#include <memory>
#include <optional>
#include <vector>

#include "acoustic/scorer.h"
#include "decoder/compiled_model.h"
#include "decoder/decoder_settings.h"
#include "decoder/endpointer.h"
#include "frontend/cepstral_mean.h"
#include "frontend/feature_stream.h"

namespace lexivox {

struct Utterance {
  FrameIndex first_frame = 0;  // In the stream; segments count from here.
  std::vector<Segment> words;
};

// The pipeline from samples at the model's rate to utterances. It works in
// blocks at fixed places, so results do not depend on how samples are chunked.
class StreamDecoder {
 public:
  StreamDecoder(const CompiledModel& model, const DecoderSettings& settings);

  std::vector<Utterance> Accept(Span<float> samples);
  // Ends the stream and begins another by the same speaker.
  std::vector<Utterance> Finish();
  Utterance Partial() const;
  void Reset();

  uint64_t num_tokens() const { return search_->num_tokens(); }

 private:
  void StartStream();
  std::vector<Utterance> DecodeAvailable();
  bool WakeOnActivity();
  bool DecodeNextBlock(std::vector<Utterance>* utterances);
  void UpdateMean(FrameIndex end);
  bool MeanHasDrifted(FrameIndex trailing_silence) const;
  void Restart(FrameIndex end);
  void Advance(FrameIndex end);
  void EndUtterance(bool in_silence, std::vector<Utterance>* utterances);
  FrameIndex position() const { return first_frame_ + search_->num_frames(); }

  const CompiledModel& model_;
  DecoderSettings settings_;
  Scorer scorer_;

  std::unique_ptr<Search> search_;
  Endpointer endpointer_;
  CepstralMean mean_;

  std::optional<FeatureStream> features_;
  FrameIndex mean_end_ = 0;  // Frames before it have been weighed for the mean.
  FrameIndex last_counted_ = 0;   // The end of those that went into it.
  FrameIndex counting_end_ = 0;   // Frames up to here follow activity closely.
  FrameIndex idle_position_ = 0;  // The next frame to check for activity.
  FrameIndex last_active_frame_ = 0;

  bool is_in_utterance_ = false;
  FrameIndex first_frame_ =
      0;  // Of the utterance, or the earliest for the next.
  Eigen::VectorXf starting_mean_;
  FrameIndex restart_frames_ =
      0;  // The utterance's length at its last restart.
};

}  // namespace lexivox

#endif  // LEXIVOX_DECODER_STREAM_DECODER_H_
