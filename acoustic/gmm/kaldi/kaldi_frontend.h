#ifndef LEXIVOX_ACOUSTIC_GMM_KALDI_KALDI_FRONTEND_H_
#define LEXIVOX_ACOUSTIC_GMM_KALDI_KALDI_FRONTEND_H_

#include "acoustic/gmm/kaldi/kaldi_parts.h"
#include "frontend/features/frontend_config.h"

namespace lexivox {

// MFCCs, normalisation, and deltas or splicing with LDA. Throws unless they
// give the `num_features` that the model of that name takes.
FrontendConfig KaldiFrontend(const KaldiFeatureOptions& options,
                             int num_features, const std::string& model_name);

}  // namespace lexivox

#endif  // LEXIVOX_ACOUSTIC_GMM_KALDI_KALDI_FRONTEND_H_
