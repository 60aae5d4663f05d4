#ifndef LEXIVOX_ACOUSTIC_ACOUSTIC_MODEL_H_
#define LEXIVOX_ACOUSTIC_ACOUSTIC_MODEL_H_

#include <array>
#include <cstdint>
#include <vector>

#include "acoustic/context_tying.h"
#include "acoustic/gmm/gaussian_mixtures.h"
#include "acoustic/gmm/scoring/fixed_point.h"
#include "acoustic/gmm/scoring/packed_mixtures.h"
#include "acoustic/gmm/scoring/senone_graph.h"
#include "acoustic/hmm_set.h"
#include "base/ragged_array.h"
#include "frontend/features/frontend_config.h"

namespace lexivox {

// What entering each kind of segment costs, in unscaled acoustic nats.
struct InsertionCosts {
  float word = 7;
  float silence = 5;
  float noise = 18;
  // Added under a grammar, whose words are otherwise cheap enough for noise to
  // become them.
  float acceptor_word = 0;

  InsertionCosts ForGrammar() const {
    return {word + acceptor_word, silence, noise};
  }
};

// How hard an aligner holds to its text.
struct AlignmentCosts {
  float weight = 1;  // On all costs of straying from the text.
  // On what is added for doing so within a sentence.
  float misreading_weight = 1;
  // Added for a noise, which could otherwise swallow a word that fits badly.
  float noise = 0;
};

// The LM weight that beams and other costs in this code are stated for.
inline constexpr float kNominalLmWeight = 7;

// Speech is outside a grammar if that costs this much more than free phones do,
// in nats. The defaults here and below suit Debian's model.
struct RejectionAllowance {
  float fixed = 20;
  float for_each_frame = 1.5F;  // Of the grammar's words.
};

// The logistic fit from a word's posterior to the chance that it is right.
struct ConfidenceFit {
  float slope = 0.82F;
  float bias = -0.5F;
};

// A logistic regression: the bias, and then a weight for each measure of
// decoder/commands/evidence.h.
template <size_t kNumMeasures>
using LogisticFit = std::array<float, kNumMeasures + 1>;

// How evidence becomes a verdict. tests/benchmarks/calibrate.py fits these.
struct Verification {
  // That an utterance is speech, which it counts as from a chance of a half.
  // Only a model that was fitted may call any no speech.
  LogisticFit<6> speech = {1, 0, 0, 0, 0, 0, 0};
  // That a word of a grammar was said, and that a keyword was.
  LogisticFit<5> word = {3.99F, -2.15F, -0.22F, 0.24F, -0.38F, 0.74F};
  LogisticFit<5> keyword = {-6.52F, -2.29F, -0.11F, 0.17F, 1.31F, 1.86F};
  // Below these, a sentence or a keyword is rejected.
  float min_word_confidence = 0.01F;
  float min_keyword_confidence = 0.5F;
};

// A GMM-HMM acoustic model in a form that names no toolkit.
struct AcousticModel {
  FrontendConfig frontend;
  GaussianMixtures mixtures;
  PackedMixtures packed;
  // Of a speaker-adaptive model: the same senones, for features with no
  // transform.
  PackedMixtures unadapted_packed;
  // That of `mixtures`, kept so that it need not be hashed at each start.
  uint64_t fingerprint = 0;
  SenoneGraph senone_graph;
  HmmSet hmms;
  ContextTying tying;
  StringTable phone_names;
  PhoneId silence = 0;
  Array<PhoneId> noises;  // Phones that may stand between words, like silence.

  float lm_weight = kNominalLmWeight;
  float beam_scale =
      1;  // On the presets' beams, beyond what the LM weight asks.
  // The speech that a speaker's first transform needs.
  float least_adaptation_frames = 200;
  InsertionCosts insertion_costs;
  float pronunciation_weight = 1;  // On the costs of a word's variants.
  AlignmentCosts alignment;
  RejectionAllowance rejection;
  ConfidenceFit confidence;
  Verification verification;

  void Fit(SenoneId senone, const Eigen::Ref<const Eigen::VectorXf>& features,
           FrameFit* fit) const {
    // The packed densities are in memory anyway.
    if (packed.densities.empty())
      return FitFrame(mixtures, senone, features, fit);
    FitFrame(packed, senone, features, fit);
  }

  bool has_twin() const { return !unadapted_packed.blocks.empty(); }
  const PackedMixtures& PackedFor(bool is_adapted) const {
    return has_twin() && !is_adapted ? unadapted_packed : packed;
  }

  // The same, with the costs that hold under a grammar.
  AcousticModel ForGrammar() const {
    AcousticModel model = *this;
    model.insertion_costs = insertion_costs.ForGrammar();
    return model;
  }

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
    archive(frontend, mixtures, packed, unadapted_packed, fingerprint,
            senone_graph, hmms, tying, phone_names, silence, noises, lm_weight,
            beam_scale, least_adaptation_frames, insertion_costs,
            pronunciation_weight, alignment, rejection, confidence,
            verification);
  }
};

}  // namespace lexivox

#endif  // LEXIVOX_ACOUSTIC_ACOUSTIC_MODEL_H_
