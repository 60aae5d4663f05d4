#ifndef LEXIVOX_ACOUSTIC_CALIBRATION_H_
#define LEXIVOX_ACOUSTIC_CALIBRATION_H_

#include <array>
#include <cstdint>

#include "acoustic/measures.h"

namespace lexivox {

// The LM weight that beams and other costs in this code are stated for.
inline constexpr float kNominalLmWeight = 7;

// What entering each kind of segment costs, in unscaled acoustic nats.
struct InsertionCosts {
  float word = 7;
  float silence = 5;
  float noise = 18;
  // Added under a grammar, whose words are otherwise cheap enough for noise to
  // become them.
  float acceptor_word = 0;
  // For each label but the first of a word that a CTC model spells freely.
  float spelled_label = 0;

  InsertionCosts ForGrammar() const {
    return {word + acceptor_word, silence, noise, 0, spelled_label};
  }
};

// How hard an aligner holds to its text.
struct AlignmentCosts {
  float weight = 1;  // On all costs of straying from the text.
  // On what is added for doing so within a sentence.
  float misreading_weight = 1;
  // Added for a noise, which could otherwise swallow a word that fits badly.
  float noise = 0;
  float beam_scale = 1;  // Beyond the sharpness.
};

// How much work one preset does.
struct Effort {
  float beam;
  uint32_t max_active;
  float density_beam = 0;     // Tied densities this far behind are skipped.
  uint32_t outline_step = 1;  // See ScoreStream::Seek().
  int32_t learning_step = 1;  // See Speaker::Learn().
  uint32_t cache_megabytes = 4;
  // A frame is skipped if its blank leads by this share of the beam.
  float sure_blank_share = 1;
  bool is_live = false;  // A model that hears windows then keeps them short.
};

// Speech is outside a grammar if that costs this much more than free phones do,
// in nats.
struct RejectionAllowance {
  float fixed = 20;
  float for_each_frame = 1.5F;  // Of the grammar's words.
  // How fast the log odds fall with the logarithm of the share that is used.
  float steepness = 14;
};

// From a lattice to the chance that a word is right.
struct ConfidenceFit {
  // A logistic fit on the log odds of the word's posterior.
  float slope = 0.82F;
  float bias = -0.5F;
  float smoothing = 0.01F;  // Keeps those odds finite.
  // Frames are far from independent, so raw costs overstate the evidence.
  float cost_scale = 0.08F;
};

// How measures become a verdict. tests/benchmarks/calibrate.py makes the fits.
struct Verification {
  // That an utterance is speech, which it counts as from a chance of a half.
  // Only a model that was fitted may call any no speech.
  LogisticFit<SpeechMeasures> speech = {1, {}};
  // That a word of a grammar was said, and that a keyword was.
  LogisticFit<WordMeasures> word = {3.99F,
                                    {-2.15F, -0.22F, 0.24F, -0.38F, 0.74F}};
  LogisticFit<WordMeasures> keyword = {-6.52F,
                                       {-2.29F, -0.11F, 0.17F, 1.31F, 1.86F}};
  RejectionAllowance sentence;
  ConfidenceFit lattice;
  // Below these, a sentence or a keyword is rejected.
  float min_word_confidence = 0.01F;
  float min_keyword_confidence = 0.5F;
  // Divides the first of those until a voice is adapted to, as it fits the
  // right words badly until then.
  float leniency_for_new_voice = 30;
  // A shorter recording has no true mean, and was cut to hold a word. It counts
  // as speech from these log odds.
  float clip_seconds = 1;
  float least_odds_of_clip = -2.5F;
  // Beyond this, more gain is no surer, and would hide the other measures.
  float most_gain = 8;
};

// The settings that suit a model's scores, which are tuned and not estimated.
// The defaults suit Debian's model.
struct Calibration {
  // A model whose scores are sharper needs both a larger LM weight and wider
  // beams.
  float sharpness() const { return lm_weight / kNominalLmWeight; }

  float lm_weight = kNominalLmWeight;
  double endpoint_seconds = 0.5;
  float beam_scale = 1;  // On the presets' beams, beyond the sharpness.
  // By Preset. Where every senone is scored, narrower beams would save little.
  std::array<Effort, 3> presets = {
      {{64, 1100, 3}, {85, 1700, 3.5F}, {105, 3000, 5}}};
  InsertionCosts insertion_costs;
  float pronunciation_weight = 1;  // On the costs of a word's variants.
  AlignmentCosts alignment;
  Verification verification;
};

}  // namespace lexivox

#endif  // LEXIVOX_ACOUSTIC_CALIBRATION_H_
