#include "graph/lm/model_editing.h"

#include <cmath>

#include "graph/lm/estimation.h"
#include "tests/support/ngram_checks.h"
#include "tests/support/random_models.h"
#include "tests/support/test_files.h"

namespace lexivox {
namespace {

NgramModel TrainOnRandomText(int seed, int order, const Words& words) {
  Random random(seed);
  TrainingText text;
  for (int i = 0; i < 40; ++i) {
    Words sentence(random.Integer(1, 5));
    for (std::string& word : sentence)
      word = words[random.Integer(
          0, random.Integer(0, static_cast<int>(words.size()) - 1))];
    text.AddSentence(sentence);
  }
  return EstimateNgramModel(
      text,
      {static_cast<size_t>(order), SmoothingKind::kWittenBell, {}, 0, {}});
}

TEST(ModelEditing, TrainingPruningRestrictingAndMixingKeepModelsNormalized) {
  const Words words = {"a", "b", "c", "d"};
  for (int seed = 0; seed < 8; ++seed) {
    SCOPED_TRACE(seed);
    const NgramModel model = TrainOnRandomText(seed, 1 + seed % 4, words);
    ExpectEveryHistoryToSumToOne(model, words);
    ExpectEveryHistoryToSumToOne(PruneByEntropy(model, 0.003), words);
    ExpectEveryHistoryToSumToOne(
        RestrictVocabulary(model,
                           [](std::string_view word) { return word != "b"; }),
        {"a", "c", "d"});
    ExpectEveryHistoryToSumToOne(
        MixModels(model, TrainOnRandomText(seed + 100, 2, {"e", "a"}), 0.3),
        {"a", "b", "c", "d", "e"});
  }
}

TEST(ModelEditing, PrunesMoreAtAHigherThresholdAndKeepsEveryWord) {
  const NgramModel model = TrainOnRandomText(1, 3, {"a", "b", "c", "d", "e"});
  const NgramModel lightly = PruneByEntropy(model, 0.001);
  const NgramModel wholly = PruneByEntropy(model, 1);
  EXPECT_LT(lightly.table(3).size(), model.table(3).size());
  EXPECT_GT(lightly.table(3).size(), 0);
  EXPECT_EQ(wholly.table(1).size(), model.table(1).size());
  EXPECT_NEAR(Probability(wholly, {"a", "b", "c"}), Probability(model, {"c"}),
              1e-5);
}

TEST(ModelEditing, MixesProbabilitiesByTheirWeights) {
  const NgramModel first = TrainOnRandomText(1, 2, {"a", "b"});
  const NgramModel second = TrainOnRandomText(2, 2, {"b", "a"});
  EXPECT_NEAR(Probability(MixModels(first, second, 0.3), {"a", "b"}),
              0.3 * Probability(first, {"a", "b"}) +
                  0.7 * Probability(second, {"a", "b"}),
              1e-5);
}

}  // namespace
}  // namespace lexivox
