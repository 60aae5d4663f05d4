#ifndef LEXIVOX_ACOUSTIC_ACOUSTIC_MODEL_H_
#define LEXIVOX_ACOUSTIC_ACOUSTIC_MODEL_H_

#include <cstdint>
#include <vector>

#include "acoustic/context_tying.h"
#include "acoustic/gaussian_mixtures.h"
#include "acoustic/hmm_set.h"
#include "acoustic/packed_mixtures.h"
#include "base/ragged_array.h"
#include "frontend/frontend_config.h"

namespace lexivox {

// What entering each kind of segment costs, in unscaled acoustic nats.
struct InsertionCosts {
  float word = 7;
  float silence = 5;
  float noise = 18;
};

// The LM weight that beams and other costs in this code are stated for.
inline constexpr float kNominalLmWeight = 7;

// A GMM-HMM acoustic model in a form that names no toolkit.
struct AcousticModel {
  FrontendConfig frontend;
  GaussianMixtures mixtures;
  PackedMixtures packed;
  // Of a speaker-adaptive model: the same senones, for features with no
  // transform.
  PackedMixtures unadapted_packed;
  HmmSet hmms;
  ContextTying tying;
  StringTable phone_names;
  PhoneId silence = 0;
  Array<PhoneId> noises;  // Phones that may stand between words, like silence.

  float lm_weight = kNominalLmWeight;
  InsertionCosts insertion_costs;

  HmmId FillerHmm(PhoneId phone) const {
    return tying.Hmm({silence, phone, silence, WordPosition::kSingle});
  }

  std::vector<SenoneId> FillerSenones(PhoneId phone) const {
    std::vector<SenoneId> senones;
    for (const HmmStateId state : hmms.states[FillerHmm(phone)])
      senones.push_back(hmms.emissions[state].senone);
    return senones;
  }

  template <class Archive>
  void Serialize(Archive& archive) {
    archive(frontend, mixtures, packed, unadapted_packed, hmms, tying,
            phone_names, silence, noises, lm_weight, insertion_costs);
  }
};

}  // namespace lexivox

#endif  // LEXIVOX_ACOUSTIC_ACOUSTIC_MODEL_H_
