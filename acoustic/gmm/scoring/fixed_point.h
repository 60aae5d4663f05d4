#ifndef LEXIVOX_ACOUSTIC_GMM_SCORING_FIXED_POINT_H_
#define LEXIVOX_ACOUSTIC_GMM_SCORING_FIXED_POINT_H_

#include <vector>

#include "acoustic/gmm/fmllr.h"
#include "acoustic/gmm/mixture.h"
#include "acoustic/gmm/scoring/packed_mixtures.h"

namespace lexivox {

// Fixed point suits features whose variance within a senone is about 1. Its
// sums cannot overflow while the variances are at least this, and no mean is
// longer than kLongestFixedVector. Features are shortened to that.
inline constexpr float kLeastVariance = 0.06F;
inline constexpr float kLongestFixedVector = 22;

// The costs that the kernels give are times `scale`. The kFixedSenones senones
// of a block should have equal numbers of densities.
PackedMixtures PackFixedPoint(const std::vector<const Mixture*>& mixtures,
                              float scale);
PackedMixtures PackFixedPoint(const std::vector<Mixture>& mixtures,
                              float scale);

// For a search, which needs the exact costs of few senones. The others are
// scored by an outline, in which a senone's densities are merged into a few.
PackedMixtures PackWithOutline(const std::vector<Mixture>& mixtures,
                               float scale);

// As in fmllr.h, from what PackWithOutline() gave.
void FitFrame(const PackedMixtures& packed, SenoneId senone,
              const Eigen::Ref<const Eigen::VectorXf>& features, FrameFit* fit);

// A frame as ScoringJob::fixed_terms has it.
void ToFixedTerms(const Eigen::Ref<const Eigen::VectorXf>& features,
                  int32_t* terms);

}  // namespace lexivox

#endif  // LEXIVOX_ACOUSTIC_GMM_SCORING_FIXED_POINT_H_
