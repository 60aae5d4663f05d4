#ifndef LEXIVOX_DECODER_STREAM_STREAM_DECODER_H_
#define LEXIVOX_DECODER_STREAM_STREAM_DECODER_H_

#include <deque>
#include <functional>
#include <memory>
#include <utility>
#include <vector>

#include "decoder/stream/endpointer.h"
#include "decoder/stream/utterance_decoder.h"
#include "frontend/features/mean_gate.h"

namespace lexivox {

// Something that holds for the utterances from a frame of the stream on.
template <class T>
struct From {
  FrameIndex frame;
  T value;
};

// Cuts a stream of samples at the model's rate into utterances as it decodes
// them. It works in blocks at fixed places, so results do not depend on how the
// samples are chunked.
class StreamDecoder {
 public:
  using UtteranceHandler = std::function<void(Utterance)>;

  // The handler gets each utterance that has words, or each keyword.
  StreamDecoder(const std::shared_ptr<const CompiledModel>& model,
                const DecoderSettings& settings, UtteranceHandler handler);

  // For this stream: the rate that its samples had before they were resampled.
  void SetSourceRate(int sample_rate_hz) {
    features_->SetSourceRate(sample_rate_hz);
  }
  void Accept(Span<float> samples);
  // Ends the stream and begins another by the same speaker.
  void Finish();
  Utterance Partial() const;
  void SetModel(From<std::shared_ptr<const CompiledModel>> model) {
    next_models_.push_back(std::move(model));
  }

  const Speaker& speaker() const { return speaker_; }
  // Of this stream. Each stream has its own.
  std::shared_ptr<const FeatureStream> features() const { return features_; }
  // Drops any unfinished stream.
  void Reset(const Speaker& speaker);

  // The best transform so far for the present voice, for a second pass to
  // follow.
  From<FeatureTransform> voice() const {
    return {voice_start_, speaker_.transform};
  }
  void Follow(From<FeatureTransform> voice) {
    next_voices_.push_back(std::move(voice));
  }

 private:
  void StartStream();
  void ApplyChangesBefore(FrameIndex frame);
  void DecodeAvailable();
  bool WakeOnActivity();
  bool DecodeNextBlock();
  bool HasPassedKeyword() const;
  void UpdateMean(FrameIndex end);
  bool MeanHasDrifted(FrameIndex trailing_silence) const;
  CepstralMean MeanWith(const Utterance& utterance) const;
  void RedoIfMeanIsOfSounds();
  void ReplaceMean(const CepstralMean& mean);
  void Redo(FrameIndex end);
  void EndUtterance(bool in_silence);

  std::shared_ptr<const ModelSources> sources_;
  DecoderSettings settings_;
  UtteranceHandler handler_;
  UtteranceDecoder decoder_;
  Endpointer endpointer_;
  Speaker speaker_;
  FrameIndex voice_start_ = 0;
  std::deque<From<FeatureTransform>> next_voices_;
  std::deque<From<std::shared_ptr<const CompiledModel>>> next_models_;

  std::shared_ptr<FeatureStream> features_;
  MeanGate mean_gate_;
  // Of the words so far. The speaker's mean also has what is not decoded yet,
  // and any noise among that.
  CepstralMean mean_of_words_;
  FrameIndex idle_position_ = 0;  // The next frame to check for activity.
  FrameIndex last_active_frame_ = 0;

  bool is_in_utterance_ = false;
  // Of the utterance, or the earliest for the next.
  FrameIndex first_frame_ = 0;
  FrameIndex lead_frames_ = 0;  // How far before its activity it may start.
  Eigen::VectorXf starting_mean_;
  // The utterance's length when it was last redone.
  FrameIndex redone_frames_ = 0;
};

}  // namespace lexivox

#endif  // LEXIVOX_DECODER_STREAM_STREAM_DECODER_H_
