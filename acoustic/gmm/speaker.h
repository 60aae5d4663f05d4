#ifndef LEXIVOX_ACOUSTIC_GMM_SPEAKER_H_
#define LEXIVOX_ACOUSTIC_GMM_SPEAKER_H_

#include <string>
#include <vector>

#include "acoustic/gmm/fmllr.h"
#include "acoustic/gmm/gmm_model.h"
#include "frontend/features/cepstral_mean.h"

namespace lexivox {

// Frames of speech, each with the senone that it was recognized as.
struct AlignedSpeech {
  Eigen::MatrixXf features;  // Not transformed.
  std::vector<SenoneId> senones;
};

// What a recognizer has learned about the voice and the channel.
struct Speaker {
  Speaker() = default;  // Empty, for any model.
  explicit Speaker(const FrontendConfig& frontend);

  bool is_empty() const { return transform.size() == 0; }
  Voice voice() const { return {mean.Value(), transform}; }
  bool is_adapted() const { return !transform.isIdentity(0); }
  // Whether the transform explains these frames clearly worse than none does,
  // which means that another voice has taken over. It needs no words, as the
  // wrong transform can turn speech into noise.
  bool IsStranger(const GmmModel& model, const Eigen::MatrixXf& features,
                  float density_beam) const;
  void ForgetVoice();
  // Once it knows the voice well, one frame stands for `step`.
  void Learn(const GmmModel& model, const AlignedSpeech& speech,
             Eigen::Index step = 1);

  CepstralMean mean;
  FmllrStats stats;
  FeatureTransform transform;
};

// A speaker profile is only good for the acoustic model that it was made with.
void WriteProfile(const Speaker& speaker, const GmmModel& model,
                  const std::string& path);
// That of the model that a profile was made with.
uint64_t ProfileFingerprint(std::string_view bytes, const std::string& name);
Speaker ParseProfile(std::string_view bytes, const std::string& name,
                     const GmmModel& model);

}  // namespace lexivox

#endif  // LEXIVOX_ACOUSTIC_GMM_SPEAKER_H_
