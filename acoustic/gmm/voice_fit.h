#ifndef LEXIVOX_ACOUSTIC_GMM_VOICE_FIT_H_
#define LEXIVOX_ACOUSTIC_GMM_VOICE_FIT_H_

#include "acoustic/gmm/gmm_model.h"

namespace lexivox {

// Whether a range of frames is someone else's than the holder's: whether the
// challenger, whose mean is that of those very frames, explains them clearly
// better. It goes by each active frame's best senone and needs no words, as the
// wrong voice can turn speech into noise.
bool FitsClearlyBetter(const GmmModel& model, const FeatureStream& cepstra,
                       FrameRange range, const Voice& challenger,
                       const Voice& holder, float density_beam);

}  // namespace lexivox

#endif  // LEXIVOX_ACOUSTIC_GMM_VOICE_FIT_H_
