#include <cmath>
#include <map>
#include <set>

#include "base/affixes.h"
#include "base/text_reader.h"
#include "graph/fst/labels.h"
#include "tests/support/ctc_scores.h"
#include "tests/support/test_files.h"
#include "training/dice.h"

namespace lexivox {
namespace {

// Sentences by their least cost.
using SentenceCosts = std::map<std::string, double>;

struct CtcCase {
  const char* name;
  std::vector<std::string> labels;  // The blank is "_".
  // Each word's labels. A word in z is never said.
  std::map<std::vector<std::string>, std::string> words;
};

void PrintTo(const CtcCase& tried, std::ostream* out) { *out << tried.name; }

// Tries every path of labels, and collapses it as Graves and others define.
class CtcBruteForce : public FolderTest,
                      public testing::WithParamInterface<CtcCase> {
 protected:
  static constexpr int kNumFrames = 6;
  static constexpr double kWordBonus = 0.5;

  CtcBruteForce() {
    std::string lines;
    for (const auto& [spelling, word] : GetParam().words)
      lines +=
          fmt::format("{} {}\n", -0.1 * static_cast<double>(word.size()), word);
    arpa_ = Put(
        "lm.arpa",
        fmt::format(
            "\\data\\\nngram 1={}\n\\1-grams:\n-99 <s>\n0 </s>\n{}\\end\\\n",
            GetParam().words.size() + 2, lines));
  }

  // The words of the labels from `first` on, by every way to part them.
  static void Parse(const std::vector<std::string>& said, size_t first,
                    const std::string& before,
                    std::set<std::string>* sentences) {
    const std::vector<std::string>& all = GetParam().labels;
    const bool needs_boundary = std::count(all.begin(), all.end(), "|") != 0;
    const size_t word_end = first;
    while (first < said.size() && said[first] == "|") ++first;
    if (first == said.size()) sentences->insert(before);
    if (needs_boundary && !before.empty() && first == word_end) return;
    for (size_t end = first + 1; end <= said.size(); ++end) {
      const auto word =
          GetParam().words.find({&said[first], said.data() + end});
      if (word != GetParam().words.end())
        Parse(said, end, before + (before.empty() ? "" : " ") + word->second,
              sentences);
    }
  }

  static SentenceCosts AcousticCosts(const RowMatrix& logits) {
    const std::vector<std::string>& labels = GetParam().labels;
    std::vector<int> usable;
    for (int i = 0; i < logits.cols(); ++i) {
      if (!StartsWith(labels[i], "▁z")) usable.push_back(i);
    }
    std::map<std::vector<std::string>, double> collapsed;
    for (int code = 0; code < std::pow(usable.size(), kNumFrames); ++code) {
      std::vector<std::string> said;
      double cost = 0;
      for (int frame = 0, rest = code, last = -1; frame < kNumFrames; ++frame) {
        const int label = usable[rest % usable.size()];
        rest /= static_cast<int>(usable.size());
        cost += logits.row(frame).maxCoeff() - logits(frame, label);
        if (std::exchange(last, label) != label && labels[label] != "_")
          said.push_back(labels[label]);
      }
      double& least = collapsed.try_emplace(said, cost).first->second;
      least = std::min(least, cost);
    }
    SentenceCosts costs;
    for (const auto& [said, cost] : collapsed) {
      std::set<std::string> sentences;
      Parse(said, 0, "", &sentences);
      for (const std::string& sentence : sentences) {
        double& least = costs.try_emplace(sentence, cost).first->second;
        least = std::min(least, cost);
      }
    }
    return costs;
  }

  static RowMatrix RandomLogits(int seed) {
    Dice dice(seed);
    RowMatrix logits(kNumFrames, GetParam().labels.size());
    for (Eigen::Index i = 0; i < logits.size(); ++i) {
      const bool is_filler =
          StartsWith(GetParam().labels[i % logits.cols()], "▁z");
      logits.data()[i] = is_filler ? -500 : dice.Between(-4, 0);
    }
    return logits;
  }

  ModelOptions Options(const std::string& language_model) const {
    ModelOptions options = WithLabels(GetParam().labels, language_model);
    options.labels->word_bonus = kWordBonus;
    return options;
  }

  static RecognizerOptions Unpruned() {
    RecognizerOptions options;
    options.beam = 400;
    options.max_active = 100000;
    options.lm_weight = 1;
    options.num_alternatives = 3;
    options.lattice_beam = 8;
    options.reject = false;
    return options;
  }

  static double BonusOf(const std::string& sentence) {
    return kWordBonus * static_cast<double>(SplitFields(sentence).size());
  }

  std::string arpa_;
};

TEST_P(CtcBruteForce, AgreesOnTheBestSentencesOfALanguageModel) {
  // Hotwords that are never said put the splice in the way.
  for (const bool is_spliced : {false, true}) {
    RecognizerOptions options = Unpruned();
    if (is_spliced) options.hotwords = {"babababab"};
    ScoreDecoder decoder(Model(Options(arpa_)), options);
    for (int seed = 0; seed < 4; ++seed) {
      const RowMatrix logits = RandomLogits(seed);
      std::vector<std::pair<double, std::string>> ranked;
      for (const auto& [sentence, cost] : AcousticCosts(logits)) {
        const auto letters = static_cast<double>(
            sentence.size() -
            std::count(sentence.begin(), sentence.end(), ' '));
        ranked.emplace_back(cost + 0.1 * kLogOf10 * letters - BonusOf(sentence),
                            sentence);
      }
      std::sort(ranked.begin(), ranked.end());
      const Result result = decoder.Decode(ScoresOf(logits));
      EXPECT_EQ(result.text, ranked[0].second) << seed;
      ASSERT_EQ(result.alternatives.size(), result.text.empty() ? 0 : 3);
      for (size_t i = 0; i < result.alternatives.size(); ++i)
        EXPECT_NEAR(result.alternatives[i].cost, ranked[i].first, 0.005)
            << seed;
    }
  }
}

// A forced sentence shows the paths that no best one takes, as through a
// doubled label.
TEST_P(CtcBruteForce, AgreesOnTheCostOfEverySentence) {
  const Model model(Options("none"));
  const RowMatrix logits = RandomLogits(7);
  const SentenceCosts costs = AcousticCosts(logits);
  std::vector<std::string> words;
  for (const auto& [spelling, word] : GetParam().words) {
    if (word[0] != 'z') words.push_back(word);
  }
  for (const std::string& first : words) {
    for (const std::string& second : words) {
      const std::string sentence = fmt::format("{} {}", first, second);
      const Result result =
          ScoreDecoder(model.WithPhrases({sentence}), Unpruned())
              .Decode(ScoresOf(logits));
      ASSERT_EQ(result.text, costs.count(sentence) != 0 ? sentence : "");
      if (result.text.empty()) continue;
      EXPECT_NEAR(result.alternatives.at(0).cost,
                  costs.at(sentence) - BonusOf(sentence), 0.005)
          << sentence;
    }
  }
}

// Enough further pieces, between the real ones, that they fall into groups.
CtcCase AmongManyPieces(const CtcCase& few) {
  CtcCase many{"ManyPieces", {}, few.words};
  for (const std::string& label : few.labels) {
    for (int i = 0; i < 20; ++i) {
      const std::string word = fmt::format("z{}", many.labels.size());
      many.labels.push_back("▁" + word);
      many.words[{"▁" + word}] = word;
    }
    many.labels.push_back(label);
  }
  return many;
}

const CtcCase kFewPieces = {"Pieces",
                            {"▁a", "▁b", "a", "b", "_"},
                            {{{"▁a"}, "a"},
                             {{"▁b"}, "b"},
                             {{"▁a", "b", "b"}, "abb"},
                             {{"▁b", "a"}, "ba"}}};

INSTANTIATE_TEST_SUITE_P(
    Labels, CtcBruteForce,
    testing::Values(CtcCase{"Letters",
                            {"a", "_", "b", "|"},
                            {{{"a"}, "a"},
                             {{"b"}, "b"},
                             {{"a", "a"}, "aa"},
                             {{"a", "b", "b"}, "abb"},
                             {{"b", "a"}, "ba"}}},
                    CtcCase{
                        "NoBoundary",
                        {"_", "a", "b"},
                        {{{"a"}, "a"}, {{"b", "a"}, "ba"}, {{"b", "b"}, "bb"}}},
                    kFewPieces, AmongManyPieces(kFewPieces)),
    testing::PrintToStringParamName());

}  // namespace
}  // namespace lexivox
