#ifndef LEXIVOX_ACOUSTIC_GMM_SPEAKER_H_
#define LEXIVOX_ACOUSTIC_GMM_SPEAKER_H_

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

  // A mean or a transform from few phones describes those and not the voice,
  // and draws other words towards them. So it keeps count of the phones. These
  // take the frames of each phone in some speech.
  bool IsRepetition(const Eigen::VectorXf& heard) const;
  void AddPhones(const Eigen::VectorXf& heard, const FrameClock& clock);
  // Once it knows the voice well, one frame stands for `step`.
  void Learn(const GmmModel& model, const AlignedSpeech& speech,
             Eigen::Index step = 1);

  CepstralMean mean;
  FmllrStats stats;
  FeatureTransform transform;
  Eigen::VectorXf phone_frames;  // Of late. Empty until any are counted.
};

}  // namespace lexivox

#endif  // LEXIVOX_ACOUSTIC_GMM_SPEAKER_H_
