#ifndef LEXIVOX_ACOUSTIC_GMM_ADAPTATION_H_
#define LEXIVOX_ACOUSTIC_GMM_ADAPTATION_H_

#include <string>
#include <string_view>

#include "acoustic/gmm/gmm_model.h"
#include "base/sealed_file.h"

namespace lexivox {

// Stands beside the files of a model of any kind, and replaces its means.
inline constexpr const char* kAdaptationFile = "adaptation.lxad";
inline constexpr SealedFormat kAdaptationFormat = {"LXVADAPT", 1,
                                                   "an adaptation"};

// A model with all the Gaussians that it was packed from.
struct AdaptableModel {
  // `new_twin_means` is empty if there is no twin.
  void SetMeans(std::vector<float> new_means,
                std::vector<float> new_twin_means);

  GmmModel model;
  GaussianMixtures twin;  // Empty unless the model is speaker-adaptive.
  // Of the model before any adaptation.
  uint64_t base_fingerprint = 0;
};

std::string ToAdaptationBytes(const AdaptableModel& adapted);
// Throws unless it was made for that model.
void ApplyAdaptation(std::string_view bytes, const std::string& name,
                     AdaptableModel* adapted);

}  // namespace lexivox

#endif  // LEXIVOX_ACOUSTIC_GMM_ADAPTATION_H_
