#include "graph/lm/estimation.h"

#include "graph/lm/compact_format.h"
#include "graph/lm/model_editing.h"
#include "graph/lm/ngram_file.h"
#include "tests/support/ngram_checks.h"

namespace lexivox {
namespace {

EstimationOptions OfOrder(size_t order) {
  EstimationOptions options;
  options.order = order;
  return options;
}

TrainingText WorkedExample() {
  TrainingText text;
  for (const auto& [sentence, times] :
       std::vector<std::pair<Words, int>>{{{"a", "b"}, 4},
                                          {{"a", "c"}, 3},
                                          {{"b", "c"}, 2},
                                          {{"c", "a"}, 1},
                                          {{"d"}, 2},
                                          {{"b"}, 1}}) {
    for (int i = 0; i < times; ++i) text.AddSentence(sentence);
  }
  return text;
}

// Of the 2-grams, 3 are seen once, 3 twice, 2 three times and 1 four times. So
// Y = 3 / (3 + 2 * 3), and the discounts are 1/3, 4/3 and 7/3.
//
// d, a, b, c and </s> follow 1, 2, 2, 3 and 4 distinct words, 12 in all. So
// Y = 1/5, the discounts are 0.2, 1.7 and 2.2, and 8 is shared among the five.
TEST(KneserNey, MatchesAnExampleWorkedOutByChenAndGoodmansFormulas) {
  const NgramModel model = EstimateNgramModel(WorkedExample(), OfOrder(2));
  const double b = (2 - 1.7 + 1.6) / 12;
  const double d = (1 - 0.2 + 1.6) / 12;
  const double end = (4 - 2.2 + 1.6) / 12;
  EXPECT_NEAR(Probability(model, {"b"}), b, 1e-6);
  EXPECT_NEAR(Probability(model, {"d"}), d, 1e-6);
  // After a come b, c and </s>, 4, 3 and 1 times, which leave 7/3 + 7/3 + 1/3.
  EXPECT_NEAR(Probability(model, {"a", "b"}), (4 - 7.0 / 3 + 5 * b) / 8, 1e-6);
  EXPECT_NEAR(Probability(model, {"a", "</s>"}), (1 - 1.0 / 3 + 5 * end) / 8,
              1e-6);
  EXPECT_NEAR(Probability(model, {"a", "d"}), 5 * d / 8, 1e-6);
  EXPECT_NEAR(Probability(model, {"d", "</s>"}),
              (2 - 4.0 / 3 + 4.0 / 3 * end) / 2, 1e-6);
}

// "a c", "<s> b" and all rarer 2-grams go, and give their whole counts to the
// 1-grams: d 2, a 1 + 1, b 1 + 3, c 3 + 2 + 1 and </s> 1 + 1 + 1 + 2, 19 in
// all.
TEST(KneserNey, GivesTheCountsThatAreCutOffToTheShorterHistory) {
  EstimationOptions options = OfOrder(2);
  options.min_counts = {4};
  const NgramModel model = EstimateNgramModel(WorkedExample(), options);
  EXPECT_EQ(model.table(2).size(), 4);
  const double c = (6 - 2.2 + (2 * 1.7 + 3 * 2.2) / 5) / 19;
  EXPECT_NEAR(Probability(model, {"c"}), c, 1e-6);
  EXPECT_NEAR(Probability(model, {"a", "c"}), (7.0 / 3 + 3 + 1) * c / 8, 1e-6);
}

TEST(KneserNey, GivesWayToWittenBellOnATextTooSmallForDiscounts) {
  TrainingText text;
  text.AddProse("a b\na c\n", "text");
  // Two distinct words in two follow a. The 1-grams have 6 words and 5 kinds,
  // of which 4 can be predicted.
  EXPECT_NEAR(Probability(EstimateNgramModel(text, OfOrder(2)), {"a", "b"}),
              (1 + 2 * (1 + 5.0 / 4) / 11) / 4, 1e-6);
}

TrainingText ZipfText(int seed, const Words& words) {
  Random random(seed);
  TrainingText text;
  for (int i = 0; i < 150; ++i) {
    Words sentence(random.Integer(1, 6));
    for (std::string& word : sentence)
      word = words[static_cast<size_t>(
                       std::pow(words.size() + 1, random.Real(0, 1))) -
                   1];
    text.AddSentence(sentence);
  }
  return text;
}

TEST(KneserNey, MakesEveryHistorySumToOneWithAnyCutOffsAndVocabulary) {
  const Words words = {"a", "b", "c", "d", "e", "f",
                       "g", "h", "i", "j", "k", "l"};
  int num_discounted = 0;
  for (int seed = 0; seed < 24; ++seed) {
    SCOPED_TRACE(seed);
    TrainingText text = ZipfText(seed, words);
    if (seed % 2 == 1) text.LimitVocabulary(9);
    EstimationOptions options = OfOrder(1 + seed / 2 % 4);
    options.min_counts =
        std::vector<std::vector<uint32_t>>{{}, {2}, {1, 3, 4}}[seed / 8];
    options.prune_threshold = seed % 3 == 0 ? 0.001 : 0;
    const NgramModel model = EstimateNgramModel(text, options);
    Words kept;
    for (WordId id = TrainingText::kEnd + 1; id < model.vocabulary().size();
         ++id)
      kept.push_back(model.vocabulary()[id]);
    ASSERT_EQ(kept.size(), seed % 2 == 1 ? 9 : words.size());
    ExpectEveryHistoryToSumToOne(model, kept);
    options.smoothing = SmoothingKind::kWittenBell;
    num_discounted += ToCompactBytes(model) !=
                              ToCompactBytes(EstimateNgramModel(text, options))
                          ? 1
                          : 0;
  }
  EXPECT_GE(num_discounted, 12);
}

TEST(KneserNey, FitsItsTextBetterWhenItPrunesThanWhenItIsPrunedLater) {
  Words words;
  for (int i = 0; i < 30; ++i) words.push_back(std::to_string(i));
  const TrainingText text = ZipfText(1, words);
  const auto cost_of_text = [&](const NgramModel& model) {
    double cost = 0;
    for (size_t i = 1; i < text.tokens().size(); ++i)
      cost += text.tokens()[i] == TrainingText::kStart
                  ? 0
                  : model.Cost({&text.tokens()[i - 1], 2});
    return cost;
  };
  EstimationOptions options = OfOrder(2);
  const NgramModel later = PruneByEntropy(EstimateNgramModel(text, options), 1);
  options.prune_threshold = 1;
  const NgramModel at_once = EstimateNgramModel(text, options);
  EXPECT_EQ(at_once.table(2).size(), 0);
  EXPECT_LT(cost_of_text(at_once), 0.97 * cost_of_text(later));
}

TEST(CompactModels, KeepEverySentencesCostWithinTheirRounding) {
  for (int seed = 0; seed < 12; ++seed) {
    Random random(seed);
    const RandomArpa arpa(4, 1 + seed % 4, &random);
    const std::string bytes =
        ToCompactBytes(ParseNgramModel(arpa.Text(), "arpa", IgnoreWarning));
    const WordAcceptor read =
        ParseNgramModel(bytes, "compact", IgnoreWarning).ToAcceptor();
    for (const Words& sentence : AllSentences(arpa.words(), 3))
      ASSERT_NEAR(read.acceptor.SentenceCost(ToLabels(read.words, sentence)),
                  arpa.SentenceCost(sentence), 10.0 / 256);
    EXPECT_THAT(ErrorOf([&] {
                  ParseNgramModel(bytes.substr(0, bytes.size() / 2), "half",
                                  IgnoreWarning);
                }),
                HasSubstr("half: is cut short or damaged"));
  }
}

}  // namespace
}  // namespace lexivox
