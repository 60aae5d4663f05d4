#ifndef LEXIVOX_DECODER_STREAM_STREAM_DECODER_H_
#define LEXIVOX_DECODER_STREAM_STREAM_DECODER_H_

#include <deque>
#include <functional>
#include <memory>
#include <optional>
#include <utility>

#include "decoder/stream/adaptation_policy.h"

namespace lexivox {

// Cuts a stream of samples at the model's rate into utterances as it decodes
// them. It works in blocks at fixed places, so results do not depend on how the
// samples are chunked.
class StreamDecoder {
 public:
  using UtteranceHandler = std::function<void(Utterance)>;

  // The handler gets each result of the model's task.
  StreamDecoder(const std::shared_ptr<const CompiledModel>& model,
                const DecoderSettings& settings, UtteranceHandler handler);

  // Begins a stream by the same speaker, and drops any unfinished one. It takes
  // the rate that the samples had before they were resampled.
  void Start(int source_rate_hz);
  void Accept(Span<float> samples);
  // Decodes the samples so far, though the model would wait for more.
  void CatchUp();
  void Finish();
  Utterance Partial() const;
  bool is_in_utterance() const { return is_in_utterance_; }
  // That have ended, with or without a result.
  size_t num_utterances() const { return num_utterances_; }
  // The end of the last word that it heard, unless another has begun.
  std::optional<double> PauseStart() const;
  // Up to here, every word is in a result or in Partial().
  double SettledSeconds() const;
  void SetModel(From<std::shared_ptr<const CompiledModel>> model) {
    if (!next_models_.empty() && next_models_.back().frame == model.frame)
      next_models_.pop_back();
    next_models_.push_back(std::move(model));
  }
  // Drops any unfinished stream.
  void Reset(const Speaker& speaker);

  AdaptationPolicy& policy() const { return *policy_; }
  // Of the last stream that was started.
  ScoreStream* scores() const { return scores_.get(); }

 private:
  void Take(const std::shared_ptr<const CompiledModel>& model);
  bool TakeModelsUpTo(FrameIndex frame);
  void DecodeAvailable();
  bool WakeOnActivity();
  bool DecodeNextBlock();
  void EndIfDue(bool is_last_block);
  std::vector<Utterance> Conclude(bool in_silence);
  void EndUtterance(bool in_silence);

  std::shared_ptr<const ModelSources> sources_;
  DecoderSettings settings_;
  UtteranceHandler handler_;
  std::unique_ptr<Task> task_;
  std::unique_ptr<Task> fallback_;  // For what that rejects, or null.
  std::unique_ptr<AdaptationPolicy> policy_;
  std::deque<From<std::shared_ptr<const CompiledModel>>> next_models_;

  std::unique_ptr<ScoreStream> scores_;
  FrameIndex idle_position_ = 0;  // The next frame to check for activity.
  FrameIndex last_active_frame_ = 0;
  FrameIndex silence_ = 0;     // At the end of what is decoded.
  FrameIndex speech_end_ = 0;  // Of the last word before a silence; 0 if none.
  FrameIndex caught_up_end_ = 0;
  bool is_in_utterance_ = false;
  size_t num_utterances_ = 0;
  // What is decoded of the utterance. Between two, the earliest for the next.
  FrameRange decoded_ = {0, 0};
  FrameIndex lead_frames_ = 0;  // How far before its activity it may start.
};

}  // namespace lexivox

#endif  // LEXIVOX_DECODER_STREAM_STREAM_DECODER_H_
