#include "acoustic/gmm/scoring/senone_scorer.h"

#include <algorithm>

namespace lexivox {

SenoneScorer::SenoneScorer(const PackedMixtures& packed, Kernel kernel)
    : LazyCosts(packed.first_densities.size() - 1), kernel_(kernel) {
  static_assert(kSenoneFrames == kNumFrames);
  uint32_t most_densities = 0;
  for (size_t i = 0; i + 1 < packed.first_densities.size(); ++i)
    most_densities = std::max(most_densities, packed.first_densities[i + 1] -
                                                  packed.first_densities[i]);
  scratch_.resize(most_densities * kSenoneFrames);
  job_.densities = packed.densities.data();
  job_.first_densities = packed.first_densities.data();
  job_.num_features = packed.num_features;
  job_.scale = packed.fixed_scale;
  job_.scratch = scratch_.data();
}

SenoneScorer::Terms SenoneScorer::ByFeature(const int32_t* terms,
                                            size_t num_frames,
                                            Eigen::Index num_before) const {
  const auto num_rows = static_cast<Eigen::Index>(job_.num_features);
  const auto num_new = static_cast<Eigen::Index>(num_frames);
  Terms rows =
      Terms::Zero(num_rows, num_before + num_new + Eigen::Index{kSenoneFrames});
  rows.middleCols(num_before, num_new) =
      Eigen::Map<const Eigen::MatrixXi>(terms, num_rows, num_new);
  return rows;
}

void SenoneScorer::Push(const int32_t* terms, size_t num_frames) {
  const Eigen::Index num_kept = end_frame_ - (frame_ + 1);
  Terms rows = ByFeature(terms, num_frames, num_kept);
  if (num_kept > 0)
    rows.leftCols(num_kept) =
        terms_.middleCols(frame_ + 1 - first_frame_, num_kept);
  terms_.swap(rows);
  first_frame_ = frame_ + 1;
  end_frame_ += static_cast<int64_t>(num_frames);
}

const float* SenoneScorer::Score(Span<SenoneId> senones, const Terms& terms,
                                 Eigen::Index first_column) {
  new_costs_.resize(
      std::max(new_costs_.size(), senones.size() * kSenoneFrames));
  job_.terms = terms.data() + first_column;
  job_.term_stride = terms.cols();
  job_.senones = senones.data();
  job_.num_senones = senones.size();
  job_.costs = new_costs_.data();
  kernel_.score_senones(job_);
  return new_costs_.data();
}

void SenoneScorer::Fill(Span<SenoneId> senones) {
  const float* cost = Score(senones, terms_, frame_ - first_frame_);
  for (const SenoneId senone : senones) {
    for (int64_t i = 0; i < kNumFrames; ++i)
      CostAt(senone, frame_ + i) = *cost++;
  }
}

Eigen::MatrixXf SenoneScorer::CostsOf(Span<SenoneId> senones,
                                      const int32_t* terms, size_t num_frames) {
  using BySenone =
      Eigen::Matrix<float, Eigen::Dynamic, kSenoneFrames, Eigen::RowMajor>;
  const Terms rows = ByFeature(terms, num_frames, 0);
  Eigen::MatrixXf costs(senones.size(), num_frames);
  for (Eigen::Index first = 0; first < costs.cols(); first += kSenoneFrames) {
    const Eigen::Index count =
        std::min<Eigen::Index>(kSenoneFrames, costs.cols() - first);
    costs.middleCols(first, count) =
        Eigen::Map<const BySenone>(Score(senones, rows, first), costs.rows(),
                                   kSenoneFrames)
            .leftCols(count);
  }
  return costs;
}

}  // namespace lexivox
