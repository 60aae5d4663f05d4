#ifndef LEXIVOX_ACOUSTIC_GMM_SPHINX_FEATURE_SETTINGS_H_
#define LEXIVOX_ACOUSTIC_GMM_SPHINX_FEATURE_SETTINGS_H_

#include "acoustic/gmm/sphinx/parameter_file.h"
#include "base/settings.h"
#include "frontend/features/frontend_config.h"

namespace lexivox {

// The front end that a model's `feat.params` describes. `lda` is its
// `feature_transform`, or null. `num_features` is what its Gaussians expect.
FrontendConfig SphinxFrontend(const Settings& settings,
                              const SphinxMatrices* lda, int num_features);

MfccConfig SphinxMfccConfig(const Settings& settings);

}  // namespace lexivox

#endif  // LEXIVOX_ACOUSTIC_GMM_SPHINX_FEATURE_SETTINGS_H_
