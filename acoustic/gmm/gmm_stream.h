#ifndef LEXIVOX_ACOUSTIC_GMM_GMM_STREAM_H_
#define LEXIVOX_ACOUSTIC_GMM_GMM_STREAM_H_

#include <optional>

#include "acoustic/gmm/gmm_model.h"
#include "acoustic/gmm/scoring/scorer.h"

namespace lexivox {

// Keeps raw cepstra, and scores them when they are read. A voice without a
// transform gets the model's twin, if it has one.
class GmmStream final : public ScoreStream {
 public:
  GmmStream(const GmmModel& model, int source_rate_hz, float density_beam);

  void Accept(Span<float> samples) override { cepstra_.Accept(samples); }
  void Flush() override { cepstra_.Finish(); }
  void DropBefore(FrameIndex frame) override { cepstra_.DropBefore(frame); }

  FrameIndex num_frames() const override { return cepstra_.num_frames(); }
  bool is_flushed() const override { return cepstra_.is_finished(); }
  FrameIndex delay_frames() const override {
    return FrameIndex{kLookaheadFrames} + cepstra_.context_frames();
  }
  Sound SoundAt(FrameIndex frame) const override;
  const FeatureStream* cepstra() const override { return &cepstra_; }

  void Seek(FrameIndex frame, const Voice& voice, size_t outline_step) override;
  ScoreRow Next(const Voice& voice, FrameIndex end) override;
  Eigen::MatrixXf CostsOf(Span<SenoneId> senones, FrameRange range,
                          const Voice& voice) override;

 private:
  Eigen::MatrixXf Features(FrameRange range, const Voice& voice) const;

  const GmmModel& model_;
  float density_beam_;
  FeatureStream cepstra_;
  Scorer scorer_;  // Its queue begins with `position_`, or is empty.
  FrameIndex position_ = 0;
  // For CostsOf() in a voice that needs other Gaussians than the reading does.
  std::optional<Scorer> other_scorer_;
};

}  // namespace lexivox

#endif  // LEXIVOX_ACOUSTIC_GMM_GMM_STREAM_H_
