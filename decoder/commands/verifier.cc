#include "decoder/commands/verifier.h"

#include <algorithm>
#include <cmath>
#include <limits>

namespace lexivox {
namespace {

double ChanceOf(double log_odds) { return 1 / (1 + std::exp(-log_odds)); }

double LogOfPositive(double value) {
  return std::log(std::max<double>(value, std::numeric_limits<float>::min()));
}

}  // namespace

bool Verifier::CanTellNoise() const {
  const auto measures = SpeechMeasures::All();
  return std::any_of(measures.begin(), measures.end(), [&](auto measure) {
    return fits_.speech.weights.*measure != 0;
  });
}

bool Verifier::IsSpeech(const SpeechMeasures& measures,
                        double recording_seconds) const {
  const bool is_clip = recording_seconds < fits_.clip_seconds;
  return !strictness_.drops_noise ||
         fits_.speech.LogOdds(measures) >=
             (is_clip ? fits_.least_odds_of_clip : 0);
}

// Free phones always fit a little better than the right words, and far better
// than the wrong ones. A sentence that uses up its allowance has just the
// model's least confidence, and no word is surer than its sentence.
double Verifier::RateWord(const SentenceMeasures& sentence,
                          const WordMeasures& word) const {
  const RejectionAllowance& fit = fits_.sentence;
  const double allowance =
      fit.fixed +
      fit.for_each_frame * static_cast<double>(sentence.num_word_frames);
  const double least = fits_.min_word_confidence;
  const double sentence_odds =
      std::log(least / (1 - least)) -
      fit.steepness * (LogOfPositive(sentence.loss) - LogOfPositive(allowance));
  return ChanceOf(std::min(sentence_odds, fits_.word.LogOdds(word)));
}

double Verifier::RateKeyword(const WordMeasures& keyword) const {
  return ChanceOf(fits_.keyword.LogOdds(keyword));
}

// A lattice lacks the right word more often than it knows, so its posteriors
// are too high.
double Verifier::RatePosterior(double posterior) const {
  const ConfidenceFit& fit = fits_.lattice;
  return ChanceOf(fit.bias +
                  fit.slope * std::log((posterior + fit.smoothing) /
                                       (1 - posterior + fit.smoothing)));
}

bool Verifier::AllReach(Span<double> confidences, double least) const {
  return !strictness_.rejects ||
         std::none_of(confidences.begin(), confidences.end(),
                      [&](double confidence) { return confidence < least; });
}

bool Verifier::AcceptsSentence(Span<double> confidences,
                               bool is_new_voice) const {
  return AllReach(
      confidences,
      strictness_.min_confidence.value_or(fits_.min_word_confidence) /
          (is_new_voice ? fits_.leniency_for_new_voice : 1));
}

bool Verifier::AcceptsRivalledSentence(Span<double> confidences) const {
  return AllReach(confidences, strictness_.min_confidence.value_or(0));
}

bool Verifier::AcceptsKeyword(double confidence) const {
  return AllReach({&confidence, 1}, strictness_.min_confidence.value_or(
                                        fits_.min_keyword_confidence));
}

}  // namespace lexivox
