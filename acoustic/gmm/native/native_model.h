#ifndef LEXIVOX_ACOUSTIC_GMM_NATIVE_NATIVE_MODEL_H_
#define LEXIVOX_ACOUSTIC_GMM_NATIVE_NATIVE_MODEL_H_

#include <vector>

#include "acoustic/context_tree.h"
#include "acoustic/gmm/gmm_model.h"
#include "acoustic/gmm/mixture.h"

namespace lexivox {

// The calibration of a trained model, with the part that shapes its scores.
struct NativeCalibration : Calibration {
  NativeCalibration();

  // On the costs of senones and transitions. It makes them as sharp as those
  // that beams and the LM weight are stated for.
  float acoustic_scale = 0.56F;
  // Activity this far below the loudest speech stays out of the cepstral mean.
  float mean_range_db = 20;

  // `mean_range_db` in units of the first cepstrum.
  float MeanRange(const MfccConfig& mfcc) const;
};

// A model as Lexivox's trainer makes it. Each phone is a left-to-right HMM of
// kStatesInPhone states.
struct NativeModel : TiedPhones {
  // The settings that the file does not store, and that therefore never change.
  static MfccConfig FixedMfcc();
  // Those, and what a new model gets for the others.
  static MfccConfig MfccFor(int sample_rate_hz);

  MfccConfig mfcc;
  Eigen::VectorXf prior_mean;
  // To the features, from a window of an odd number of cepstra, end to end.
  Eigen::MatrixXf projection;
  // These are by senone. `unadapted` is the twin of a speaker-adaptive model,
  // with the same numbers of densities, and is otherwise empty.
  std::vector<float> loop_probabilities;
  std::vector<Mixture> mixtures;
  std::vector<Mixture> unadapted;
  NativeCalibration calibration;

  int context_frames() const {
    return static_cast<int>(projection.cols() / mfcc.num_cepstra / 2);
  }
};

GmmModel CompileNativeModel(const NativeModel& model);

}  // namespace lexivox

#endif  // LEXIVOX_ACOUSTIC_GMM_NATIVE_NATIVE_MODEL_H_
