#include "acoustic/gmm/voice_fit.h"

#include <vector>

#include "acoustic/gmm/scoring/scorer.h"

namespace lexivox {
namespace {

constexpr size_t kMostFrames = 100;  // That are scored.
constexpr size_t kBatchFrames = 16;
// In nats. A new speaker gains several for each frame, and the same one mostly
// loses. A mean of their own lets any frames gain a fixed amount.
constexpr double kLeastGainOfFrame = 0.9;
constexpr double kGainOfOwnMean = 150;
constexpr double kClearLoss = 30;

// The -log likelihood of frames in one voice, with what its stretching of the
// features takes or gives.
class VoiceScorer {
 public:
  VoiceScorer(const GmmModel& model, const Voice& voice, float density_beam)
      : voice_(voice),
        num_features_(model.frontend.num_features),
        scorer_(model.mixtures, model.PackedFor(voice.is_adapted()),
                density_beam),
        cost_scale_(model.packed.fixed_scale),
        log_stretch_(LogDeterminant(voice.transform) +
                     static_cast<double>(num_features_) *
                         voice.normalization.scale.array().log().mean()) {}

  double CostOf(const FeatureStream& cepstra, Span<FrameIndex> frames) {
    Eigen::MatrixXf features(num_features_, frames.size());
    for (size_t i = 0; i < frames.size(); ++i)
      features.col(static_cast<Eigen::Index>(i)) =
          cepstra.Features(frames[i], frames[i] + 1, voice_.normalization);
    scorer_.Push(ApplyTransform(voice_.transform, features));
    double cost = 0;
    while (scorer_.size() > 0)
      cost += scorer_.Pop().offset() / cost_scale_ - log_stretch_;
    return cost;
  }

 private:
  const Voice& voice_;
  int32_t num_features_;
  Scorer scorer_;
  double cost_scale_;
  double log_stretch_;
};

}  // namespace

bool FitsClearlyBetter(const GmmModel& model, const FeatureStream& cepstra,
                       FrameRange range, const Voice& challenger,
                       const Voice& holder, float density_beam) {
  std::vector<FrameIndex> active;
  for (FrameIndex frame = range.first; frame < range.end; ++frame) {
    if (cepstra.frame(frame).is_active) active.push_back(frame);
  }
  if (active.empty()) return false;
  VoiceScorer theirs(model, challenger, density_beam);
  VoiceScorer ours(model, holder, density_beam);
  // Each batch spans all the frames, so the first mostly tells the same voice.
  const size_t step = 1 + active.size() / kMostFrames;
  const size_t stride = step * (1 + (active.size() - 1) / step / kBatchFrames);
  double gain = 0;
  double num_scored = 0;
  for (size_t first = 0; first < stride && gain > -kClearLoss; first += step) {
    std::vector<FrameIndex> batch;
    for (size_t i = first; i < active.size(); i += stride)
      batch.push_back(active[i]);
    gain += ours.CostOf(cepstra, batch) - theirs.CostOf(cepstra, batch);
    num_scored += static_cast<double>(batch.size());
  }
  return gain / num_scored >
         kLeastGainOfFrame +
             kGainOfOwnMean / static_cast<double>(active.size());
}

}  // namespace lexivox
