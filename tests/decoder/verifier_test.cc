#include "decoder/commands/verifier.h"

#include <gtest/gtest.h>

#include <cmath>
#include <vector>

namespace lexivox {
namespace {

TEST(Verifiers, GiveASentenceThatUsesUpItsAllowanceTheLeastConfidence) {
  Verification fits;
  fits.word = {std::log(9.0F), {}};
  fits.sentence = {10, 2, 1};
  fits.min_word_confidence = 0.2F;
  const Verifier verifier(fits, {});
  EXPECT_NEAR(verifier.RateWord({110, 50}, {}), 0.2, 1e-6);
  // Half the loss doubles the odds, up to those of the word itself.
  EXPECT_NEAR(verifier.RateWord({55, 50}, {}), 1.0 / 3, 1e-6);
  EXPECT_NEAR(verifier.RateWord({-5, 50}, {}), 0.9, 1e-6);
}

TEST(Verifiers, RejectBelowTheModelsLimitOrTheUsers) {
  Verification fits;
  fits.min_word_confidence = 0.3F;
  fits.min_keyword_confidence = 0.6F;
  fits.leniency_for_new_voice = 2;
  const std::vector<double> words = {0.9, 0.2};
  const Verifier usual(fits, {});
  EXPECT_FALSE(usual.AcceptsSentence(words, /*is_new_voice=*/false));
  EXPECT_TRUE(usual.AcceptsSentence(words, /*is_new_voice=*/true));
  EXPECT_TRUE(usual.AcceptsRivalledSentence(words));
  EXPECT_FALSE(usual.AcceptsKeyword(0.55));
  const Verifier strict(fits, {true, 0.5});
  EXPECT_FALSE(strict.AcceptsSentence(words, /*is_new_voice=*/true));
  EXPECT_FALSE(strict.AcceptsRivalledSentence(words));
  EXPECT_TRUE(strict.AcceptsKeyword(0.55));
  const Verifier lax(fits, {false, 0.5});
  EXPECT_TRUE(lax.AcceptsSentence(words, /*is_new_voice=*/false));
  EXPECT_TRUE(lax.AcceptsKeyword(0));
}

TEST(Verifiers, AskLessOfAClipBeforeTheyCallItSpeech) {
  Verification fits;
  fits.speech = {-3, {}};
  fits.speech.weights.peakiness = 1;
  SpeechMeasures measures;
  measures.peakiness = 2;
  const Verifier verifier(fits, {});
  EXPECT_TRUE(verifier.IsSpeech(measures, 0.9));
  EXPECT_FALSE(verifier.IsSpeech(measures, 1.1));
  measures.peakiness = 3;
  EXPECT_TRUE(verifier.IsSpeech(measures, HUGE_VAL));
  EXPECT_FALSE(verifier.IsSpeech({}, 0.9));
}

TEST(Verifiers, CanTellNoiseByAFitWhateverItsBias) {
  Verification fits;
  EXPECT_FALSE(Verifier(fits, {}).CanTellNoise());
  fits.speech.weights.mean_gain = 1;
  EXPECT_TRUE(Verifier(fits, {}).CanTellNoise());
}

}  // namespace
}  // namespace lexivox
