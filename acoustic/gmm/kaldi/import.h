#ifndef LEXIVOX_ACOUSTIC_GMM_KALDI_IMPORT_H_
#define LEXIVOX_ACOUSTIC_GMM_KALDI_IMPORT_H_

#include "acoustic/gmm/gmm_model.h"
#include "acoustic/gmm/kaldi/kaldi_parts.h"

namespace lexivox {

// Sets `twin` if the model is speaker-adaptive.
GmmModel ImportKaldiModel(const KaldiParts& parts, GaussianMixtures* twin);

}  // namespace lexivox

#endif  // LEXIVOX_ACOUSTIC_GMM_KALDI_IMPORT_H_
