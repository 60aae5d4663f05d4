#ifndef LEXIVOX_ACOUSTIC_GMM_SCORING_SCORER_H_
#define LEXIVOX_ACOUSTIC_GMM_SCORING_SCORER_H_

#include <Eigen/Core>
#include <optional>
#include <vector>

#include "acoustic/gmm/gaussian_mixtures.h"
#include "acoustic/gmm/scoring/acoustic_lookahead.h"
#include "acoustic/gmm/scoring/packed_mixtures.h"
#include "acoustic/gmm/scoring/senone_scorer.h"

namespace lexivox {

// The frames that should wait in a scorer's queue behind the one that is
// searched.
inline constexpr size_t kLookaheadFrames = 3;

// A queue of frames with every senone scored, a block at a time, or just its
// outline if the mixtures have one. A senone's likelihood does not depend on
// the block that the frame came in.
class Scorer {
 public:
  Scorer(const GaussianMixtures& mixtures, const PackedMixtures& packed,
         float density_beam, Kernel kernel = AvailableKernels().front());
  // For mixtures in fixed point, which need nothing else.
  explicit Scorer(const PackedMixtures& packed,
                  Kernel kernel = AvailableKernels().front())
      : Scorer({}, packed, 0, kernel) {}
  Scorer(const Scorer&) = delete;
  Scorer& operator=(const Scorer&) = delete;

  // Clears the queue, and changes to these Gaussians for the same senones. The
  // graph, if any, gives the lookahead. Each run of `outline_step` frames
  // shares the outline of its mean.
  void Reset(const PackedMixtures& packed, const SenoneGraph* graph = nullptr,
             size_t outline_step = 1);

  bool Uses(const PackedMixtures& packed) const { return packed_ == &packed; }

  size_t size() const { return frames_.size() - num_popped_; }
  // `features` has a column for each frame.
  void Push(const Eigen::Ref<const Eigen::MatrixXf>& features);
  // Makes the frame at `index` in the queue cost `others` in all but `senones`.
  void Force(size_t index, Span<SenoneId> senones, float others);
  // Looks ahead as far as the queue allows. Valid until the next call of any
  // kind.
  ScoreRow Pop();

  // The -log likelihood of just these senones, a row each. Leaves the queue
  // alone.
  Eigen::MatrixXf CostsOf(Span<SenoneId> senones,
                          const Eigen::MatrixXf& features);

 private:
  struct Frame {
    size_t row;
    bool is_forced;
  };

  float* Row(size_t row) {
    return costs_.data() + row * job_.cost_stride + kLineFloats;
  }
  void DropPopped();
  void SetTerms(const Eigen::Ref<const Eigen::MatrixXf>& features);

  Kernel kernel_;
  const PackedMixtures* packed_ = nullptr;
  ScoringJob job_{};
  size_t frames_in_row_ = 1;
  std::optional<SenoneScorer> exact_;
  std::optional<AcousticLookahead> lookahead_;
  std::optional<size_t> first_summed_row_;  // If the lookahead is up to date.

  std::vector<Frame> frames_;
  size_t num_popped_ = 0;
  LineVector<float> costs_;
  std::vector<float> offsets_;  // By row.

  Eigen::MatrixXf terms_;
  std::vector<int32_t> fixed_terms_;
  LineVector<float> scratch_;
  LineVector<int32_t> fixed_scratch_;
  LineVector<float> shortlist_values_;
  std::vector<uint32_t> shortlist_rows_;
};

}  // namespace lexivox

#endif  // LEXIVOX_ACOUSTIC_GMM_SCORING_SCORER_H_
