#ifndef LEXIVOX_DECODER_STREAM_GMM_POLICY_H_
#define LEXIVOX_DECODER_STREAM_GMM_POLICY_H_

#include <deque>

#include "decoder/stream/adaptation_policy.h"
#include "frontend/features/mean_gate.h"

namespace lexivox {

// Keeps a running cepstral mean and an fMLLR transform for whoever speaks.
class GmmPolicy final : public AdaptationPolicy {
 public:
  GmmPolicy(const GmmModel& model, const DecoderSettings& settings);

  void Reset(const Speaker& speaker) override;
  void StartStream(const ScoreStream& scores) override;
  From<FeatureTransform> Lead() const override {
    return {voice_start_, speaker_.transform};
  }
  void Follow(const From<FeatureTransform>& transform) override {
    next_transforms_.push_back(transform);
  }

  void Listen(FrameIndex end) override;
  void Decode(Task* task, ScoreStream* scores, FrameRange range) override;
  void Watch(Task* task, FrameIndex silence) override;
  bool NeedsMore(const Task& task) const override;
  void Review(Task* task) override;
  Utterance Conclude(Task* task, bool in_silence) override;
  void Dismiss(const Task& task) override;

 private:
  bool uses_twin() const { return model_.has_twin() && !speaker_.is_adapted(); }
  FrameIndex FramesIn(double seconds) const {
    return settings_.clock.FramesIn(seconds);
  }
  void FollowUpTo(FrameIndex frame);
  void DecodeAgain(Task* task);
  bool HasMeanDrifted(FrameIndex length, FrameIndex silence) const;
  float DecibelsAbove(const CepstralMean& mean) const;
  bool IsUnlikeSpeaker(FrameRange range, const Speaker& other) const;
  bool HearsSpeechOf(const Speaker& other, Task* task) const;
  CepstralMean MeanWith(const Utterance& utterance, FrameIndex end) const;
  void ReplaceMean(const CepstralMean& mean, FrameIndex next_frame);
  void DropSoundsFromMean(Task* task);
  AlignedSpeech Align(const Task& task, Utterance* utterance) const;
  Utterance LearnFrom(Task* task, Utterance utterance);

  const GmmModel& model_;
  DecoderSettings settings_;
  const FeatureStream* cepstra_ = nullptr;
  MeanGate mean_gate_;
  // Of the words so far. The speaker's mean also has what is not decoded yet,
  // and any noise among that.
  CepstralMean mean_of_words_;
  FrameIndex voice_start_ = 0;
  FrameIndex reviewed_end_ = 0;
  bool has_heard_words_ = false;  // In this stream.
  std::deque<From<FeatureTransform>> next_transforms_;

  // Of the present pass.
  bool is_scouting_ = false;
  Eigen::VectorXf starting_mean_;
  FrameIndex starting_frames_ = 0;
};

}  // namespace lexivox

#endif  // LEXIVOX_DECODER_STREAM_GMM_POLICY_H_
