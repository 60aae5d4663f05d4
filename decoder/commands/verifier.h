#ifndef LEXIVOX_DECODER_COMMANDS_VERIFIER_H_
#define LEXIVOX_DECODER_COMMANDS_VERIFIER_H_

#include <optional>

#include "acoustic/calibration.h"
#include "base/array.h"
#include "decoder/lattice/confidence.h"

namespace lexivox {

// What the user asks of a verifier.
struct Strictness {
  bool rejects = true;  // Sentences outside a grammar, and doubtful keywords.
  std::optional<double> min_confidence;  // In place of the model's.
  bool drops_noise = true;               // Utterances that are no speech.
};

// Measures in, verdicts and confidences out. A confidence is the chance that a
// word was said. Every constant is the model's calibration.
class Verifier {
 public:
  Verifier(const Verification& fits, const Strictness& strictness)
      : fits_(fits), strictness_(strictness) {}

  // Whether IsSpeech() rests on a fit, and does not just pass everything.
  bool CanTellNoise() const;
  // `recording_seconds` is infinite until the stream has ended.
  bool IsSpeech(const SpeechMeasures& measures, double recording_seconds) const;

  double RateWord(const SentenceMeasures& sentence,
                  const WordMeasures& word) const;
  double RateKeyword(const WordMeasures& keyword) const;
  WordPosteriors Weigh(const Lattice& lattice) const {
    return {lattice, fits_.lattice.cost_scale};
  }
  // For a posterior from Weigh().
  double RatePosterior(double posterior) const;

  // For a grammar's words by their sound alone.
  bool AcceptsSentence(Span<double> confidences, bool is_new_voice) const;
  // For the same with the lattice's doubts, which only the user's limit heeds.
  bool AcceptsRivalledSentence(Span<double> confidences) const;
  bool AcceptsKeyword(double confidence) const;

 private:
  bool AllReach(Span<double> confidences, double least) const;

  Verification fits_;
  Strictness strictness_;
};

}  // namespace lexivox

#endif  // LEXIVOX_DECODER_COMMANDS_VERIFIER_H_
