#ifndef LEXIVOX_ACOUSTIC_GMM_SCORING_SENONE_SCORER_H_
#define LEXIVOX_ACOUSTIC_GMM_SCORING_SENONE_SCORER_H_

#include <Eigen/Core>
#include <algorithm>
#include <vector>

#include "acoustic/gmm/scoring/line_vector.h"
#include "acoustic/gmm/scoring/packed_mixtures.h"

namespace lexivox {

// A queue of frames in which a senone is scored when it is asked for, and then
// for several frames at once.
class SenoneScorer {
 public:
  // `packed` comes from PackWithOutline(), and must outlive it.
  SenoneScorer(const PackedMixtures& packed, Kernel kernel);
  SenoneScorer(const SenoneScorer&) = delete;
  SenoneScorer& operator=(const SenoneScorer&) = delete;

  // `terms` are as in a ScoringJob.
  void Push(const int32_t* terms, size_t num_frames);
  // Makes the next frame the current one. Its costs are given less `offset`.
  void Pop(float offset) {
    offset_ = offset;
    ++frame_;
  }

  // Calls use(item, cost) with the current cost of each item's senone.
  template <class Items, class SenoneOf, class Use>
  void ForEachCost(Items& items, const SenoneOf& senone_of, const Use& use) {
    const int64_t frame = frame_;
    const int64_t end = std::min(frame + int64_t{kSenoneFrames}, end_frame_);
    SenoneId* missing = missing_.data();
    for (const auto& item : items) {
      int64_t& known_end = known_ends_[*missing = senone_of(item)];
      const bool is_missing = known_end <= frame;
      known_end = is_missing ? end : known_end;
      missing += is_missing;
    }
    ScoreMissing(missing - missing_.data());
    const float* costs = &costs_[frame % kSenoneFrames];
    for (auto& item : items)
      use(item, costs[senone_of(item) * kSenoneFrames] - offset_);
  }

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
  void ScoreMissing(size_t num_senones);

  Kernel kernel_;
  SenoneJob job_{};
  Terms terms_;
  // Frames count from the first that was pushed.
  int64_t first_frame_ = 0;  // Of `terms_`.
  int64_t end_frame_ = 0;
  int64_t frame_ = -1;
  float offset_ = 0;
  // By senone: a ring of kSenoneFrames costs, and the frame at which they end.
  LineVector<float> costs_;
  std::vector<int64_t> known_ends_;
  std::vector<SenoneId> missing_;
  LineVector<float> new_costs_;
  LineVector<int32_t> scratch_;
};

}  // namespace lexivox

#endif  // LEXIVOX_ACOUSTIC_GMM_SCORING_SENONE_SCORER_H_
