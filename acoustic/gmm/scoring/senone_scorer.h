#ifndef LEXIVOX_ACOUSTIC_GMM_SCORING_SENONE_SCORER_H_
#define LEXIVOX_ACOUSTIC_GMM_SCORING_SENONE_SCORER_H_

#include <Eigen/Core>

#include "acoustic/gmm/scoring/packed_mixtures.h"
#include "acoustic/score_row.h"
#include "base/line_vector.h"

namespace lexivox {

// A queue of frames in which a senone is scored when it is asked for, and then
// for several frames at once.
class SenoneScorer final : public LazyCosts {
 public:
  // `packed` comes from PackWithOutline(), and must outlive it.
  SenoneScorer(const PackedMixtures& packed, Kernel kernel);
  SenoneScorer(const SenoneScorer&) = delete;
  SenoneScorer& operator=(const SenoneScorer&) = delete;

  // `terms` are as in a ScoringJob.
  void Push(const int32_t* terms, size_t num_frames);
  // Makes the next frame the current one.
  void Pop() { ++frame_; }

  // A row for each senone and a column for each frame. Leaves the queue alone.
  Eigen::MatrixXf CostsOf(Span<SenoneId> senones, const int32_t* terms,
                          size_t num_frames);

 private:
  using Terms =
      Eigen::Matrix<int32_t, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;

  // With room for `num_before` frames before them.
  Terms ByFeature(const int32_t* terms, size_t num_frames,
                  Eigen::Index num_before) const;
  // Returns kSenoneFrames costs for each senone.
  const float* Score(Span<SenoneId> senones, const Terms& terms,
                     Eigen::Index first_column);
  void Fill(Span<SenoneId> senones) override;

  Kernel kernel_;
  SenoneJob job_{};
  Terms terms_;
  // Frames count from the first that was pushed.
  int64_t first_frame_ = 0;  // Of `terms_`.
  LineVector<float> new_costs_;
  LineVector<int32_t> scratch_;
};

}  // namespace lexivox

#endif  // LEXIVOX_ACOUSTIC_GMM_SCORING_SENONE_SCORER_H_
