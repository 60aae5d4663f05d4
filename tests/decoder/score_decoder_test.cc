#include <fmt/format.h>

#include <cmath>

#include "base/text_reader.h"
#include "decoder/lattice/lattice.h"
#include "tests/support/ctc_scores.h"
#include "tests/support/recognition.h"
#include "tests/support/test_files.h"
#include "training/dice.h"

namespace lexivox {
namespace {

class CtcScores : public FolderTest {
 protected:
  Model WithWords(std::vector<std::string> labels = EnglishLabels()) const {
    return Model(
        WithLabels(std::move(labels),
                   Put("lm.arpa",
                       "\\data\\\nngram 1=8\nngram 2=1\n\\1-grams:\n-99 "
                       "<s>\n-1 </s>\n-1 the 0\n"
                       "-2 cat\n-2 cot\n-2 hello\n-2 well-known\n-2 21\n"
                       "\\2-grams:\n-0.1 the cat\n\\end\\\n")));
  }

  static Result Decode(const Model& model, std::string_view frames,
                       const RecognizerOptions& options = {}) {
    return ScoreDecoder(model, options).Decode(ScoresOf(SpikesOf(frames)));
  }

  static std::string Greedy(const std::vector<std::string>& labels,
                            const std::vector<int>& path) {
    RowMatrix logits = RowMatrix::Zero(path.size(), labels.size());
    for (size_t i = 0; i < path.size(); ++i) logits(i, path[i]) = 10;
    return ScoreDecoder(Model(WithLabels(labels)))
        .Decode(ScoresOf(logits))
        .text;
  }
};

TEST_F(CtcScores, WithNoLanguageModelGiveTheBestLabelOfEachFrame) {
  const std::vector<std::string> labels = {"a", "b", " ", "", "c"};
  ScoreDecoder decoder((Model(WithLabels(labels, ""))));
  Dice dice(1);
  for (int round = 0; round < 50; ++round) {
    RowMatrix logits(40, labels.size());
    for (float& logit : logits.reshaped()) logit = dice.Between(-30, 0);
    std::string text;
    for (Eigen::Index frame = 0, last = -1, best = 0; frame < logits.rows();
         ++frame) {
      logits.row(frame).maxCoeff(&best);
      if (std::exchange(last, best) != best) text += labels[best];
    }
    EXPECT_EQ(decoder.Decode(ScoresOf(logits)).text,
              fmt::to_string(fmt::join(SplitFields(text), " ")));
  }
}

TEST_F(CtcScores, FollowEachKindOfLabels) {
  EXPECT_EQ(Greedy({"<blk>", "▁he", "llo", "▁", "<unk>", ","},
                   {2, 1, 2, 5, 3, 2, 4, 2}),
            "llo hello llollo");
  EXPECT_EQ(Greedy({"[PAD]", "he", "##llo"}, {1, 2, 1, 0, 1}), "hello he he");
  EXPECT_EQ(Greedy({"-", "|", "Д", "А"}, {2, 3, 1, 3}), "да а");
  EXPECT_EQ(Greedy({"<blank>", "你", "好"}, {1, 2, 0, 2}), "你好好");
  EXPECT_EQ(Greedy({"_", "HH", "AY"}, {1, 2}), "hh ay");
  EXPECT_EQ(Greedy({"<pad>", "▁Hi", "▁hi"}, {1, 2}), "Hi hi");
}

TEST_F(CtcScores, KeepBoundariesThatComeWithSignsAndSmallLettersOfAnyScript) {
  EXPECT_EQ(Greedy({"<blk>", "▁dijo", "▁¿", "qué", "⁇"}, {1, 2, 3, 4}),
            "dijo qué");
  EXPECT_EQ(Greedy({"[PAD]", "_", "a"}, {2, 1, 2}), "a a");
  EXPECT_EQ(Greedy({"_", "|", "I", "İ"}, {2, 3}), "ıi");
  EXPECT_EQ(Greedy({"_", "|", "Σ", "Ο"}, {2, 3, 2}), "σος");
  EXPECT_EQ(Greedy({"_", "|", "ด", "ี"}, {2, 3, 1, 2}), "ดี ด");
}

TEST_F(CtcScores, HaveAWordForEachChineseCharacterAndNoSpaces) {
  ModelOptions options = WithLabels({"<pad>", "|", "打", "开", "空", "调"});
  RowMatrix logits = RowMatrix::Zero(4, 6);
  logits.rightCols(4).diagonal().setConstant(12);
  const Result all = ScoreDecoder(Model(options)).Decode(ScoresOf(logits));
  EXPECT_EQ(all.text, "打开空调");
  EXPECT_EQ(all.words.size(), 4);
  options.keyword_list = {{"空调"}};
  EXPECT_EQ(ScoreDecoder(Model(options)).Decode(ScoresOf(logits)).text, "空调");
  options.keyword_list = {{"打开", "空调"}};
  EXPECT_EQ(ScoreDecoder(Model(options)).Decode(ScoresOf(logits)).text,
            "打开空调");
}

TEST_F(CtcScores, OfPiecesEndAnUtteranceAfterASecond) {
  RowMatrix logits = RowMatrix::Zero(140, 3);
  logits.col(0).setConstant(12);
  for (const int frame : {0, 40, 110}) logits(frame, 1) = 24;
  ScoreDecoder decoder(Model(WithLabels({"<blk>", "▁go", "ing"})));
  EXPECT_EQ(TextOf(decoder.Accept(ScoresOf(logits))), "go go");
}

TEST_F(CtcScores, HeedTheLanguageModelAndSpellWhatItLacks) {
  const Model model = WithWords();
  EXPECT_EQ(Decode(model, "the .c(oa)t").text, "the cat");
  EXPECT_EQ(Decode(model, ".c(oa)t").text, "cot");
  EXPECT_EQ(Decode(model, "the zebb.ra cat").text, "the zebra cat");
  EXPECT_EQ(Decode(model, "wel.l known twenty one").text, "well-known 21");
  EXPECT_EQ(Decode(model, "...").text, "");
}

TEST_F(CtcScores, SpellInCapitalsBesideALanguageModelInCapitals) {
  const Model model(WithLabels(
      EnglishLabels(),
      Put("arpa", "\\data\\\nngram 1=1\n\\1-grams:\n-1 THE\n\\end\\\n")));
  EXPECT_EQ(Decode(model, "the zebra").text, "THE ZEBRA");
}

TEST_F(CtcScores, GiveAlternativesConfidencesAndOneLattice) {
  RecognizerOptions options;
  options.num_alternatives = 2;
  options.confidence = options.lattice = true;
  const Result result =
      Decode(Model(WithLabels(EnglishLabels())), "the .z(ea)bra", options);
  ASSERT_EQ(result.alternatives.size(), 2);
  EXPECT_EQ(result.alternatives[0].text, "the zebra");
  EXPECT_EQ(result.alternatives[1].text, "the zabra");
  EXPECT_NEAR(result.alternatives[1].cost - result.alternatives[0].cost, 1,
              1e-3);
  EXPECT_EQ(result.alternatives[1].words[1].end_seconds,
            result.words[1].end_seconds);
  EXPECT_GT(result.words[0].confidence, 0.9);
  EXPECT_LT(result.words[1].confidence, 0.6);
  EXPECT_EQ(SplitUtterances(*result.lattice).size(), 1);
}

TEST_F(CtcScores, HoldAWordPastItsLastSpikeButNotIntoTheNext) {
  std::vector<int64_t> frames;
  for (const Word& word : Decode(WithWords(), "..the cat .......hel.lo.").words)
    frames.insert(frames.end(), {std::lround(word.start_seconds / 0.02),
                                 std::lround(word.end_seconds / 0.02)});
  EXPECT_THAT(frames, ElementsAre(2, 6, 6, 13, 17, 24));
}

TEST_F(CtcScores, AreCutAtPausesOnlyInAStreamWhateverItsChunks) {
  const RowMatrix logits =
      SpikesOf("the c......at" + std::string(40, '.') + " hel.lo" +
               std::string(200, '.') + " zebra");
  ScoreDecoder decoder(WithWords());
  EXPECT_EQ(decoder.Decode(ScoresOf(logits)).text, "the cat hello zebra");
  for (const Eigen::Index chunk : {1, 7, 1000}) {
    std::string heard;
    std::string partials;
    for (Eigen::Index first = 0; first < logits.rows(); first += chunk) {
      for (const Result& result : decoder.Accept(ScoresOf(logits.middleRows(
               first, std::min(chunk, logits.rows() - first)))))
        heard +=
            fmt::format("{} at {:.2f}|", result.text, result.start_seconds);
      partials += decoder.Partial().text + "|";
    }
    EXPECT_EQ(heard, "the cat at 0.00|hello at 1.08|");
    EXPECT_EQ(TextOf(decoder.Finish()), "zebra");
    if (chunk == 1) {
      EXPECT_THAT(partials, HasSubstr("|the|"));
    }
  }
}

TEST_F(CtcScores, FollowAGrammarWithSlotsAndFreeSpeech) {
  const Model model = WithWords().WithGrammar(Put(
      "gram", "public <a> = turn (on | off) {how} | say <ANY> {what} twice;"));
  EXPECT_EQ(Decode(model, "t(eu)rn of.f").slots.at(0).value, "off");
  EXPECT_EQ(Decode(model, "say the zebra twice").slots.at(0).value,
            "the zebra");
  EXPECT_EQ(Decode(model, "hel.lo the cat").text, "");
  RecognizerOptions options;
  options.fallback = true;
  const Result other = Decode(model, "hel.lo the cat", options);
  EXPECT_EQ(other.text, "hello the cat");
  EXPECT_TRUE(other.is_fallback);
}

TEST_F(CtcScores, SpotKeywords) {
  const Model model = WithWords().WithKeywords({"hey robot"});
  const Result hit = Decode(model, "so hey r(ao)bot go hey rab.bits");
  EXPECT_EQ(hit.text, "hey robot");
  EXPECT_NEAR(hit.start_seconds, 0.06, 1e-9);
  EXPECT_GT(hit.words.at(0).confidence, 0.9);
}

TEST_F(CtcScores, FavorHotwordsWithOrWithoutALanguageModel) {
  for (const Model& model : {WithWords(), Model(WithLabels(EnglishLabels()))}) {
    ScoreDecoder decoder(model);
    const RowMatrix logits = SpikesOf("the (ck)ubern(ie)tes win");
    EXPECT_EQ(decoder.Decode(ScoresOf(logits)).text, "the cubernites win");
    decoder.SetHotwords({"Kubernetes", "Nguyen = win"});
    EXPECT_EQ(decoder.Decode(ScoresOf(logits)).text, "the Kubernetes Nguyen");
  }
}

TEST_F(CtcScores, BecomeReadableText) {
  RecognizerOptions options;
  options.readable = true;
  EXPECT_EQ(Decode(Model(WithLabels(EnglishLabels())),
                   "i have twenty five cats", options)
                .text,
            "I have 25 cats.");
}

TEST_F(CtcScores, AlignAFaultyText) {
  const std::string said = "one fine morning we went down to the harbour and ";
  Aligner aligner(
      WithLabels(EnglishLabels()),
      "One fine morning we went down to the harbour. Purple monkeys "
      "were absent. And 21 boats, it's true!");
  aligner.Accept(ScoresOf(SpikesOf(said)));
  aligner.Accept(
      ScoresOf(SpikesOf("twenty one bo(ea)ts it's true. nothing of this was "
                        "ever writ.ten down")));
  const std::vector<Result> results = aligner.Finish();
  ASSERT_EQ(results.size(), 4);
  EXPECT_EQ(results[1].match, Match::kNotSpoken);
  EXPECT_EQ(results[2].text, "And 21 boats, it's true!");
  EXPECT_EQ(results[3].match, Match::kNotInText);
  const Word& boats = results[2].words[2];
  EXPECT_NEAR(boats.start_seconds, 0.02 * static_cast<double>(said.size() + 11),
              1e-9);
  ASSERT_EQ(boats.phones.size(), 5);
  EXPECT_EQ(boats.phones[2].name, "a");
  EXPECT_EQ(boats.phones[4].end_seconds, boats.end_seconds);
}

TEST_F(CtcScores, ComeInThreeSizesOfNumber) {
  ScoreDecoder decoder(WithWords());
  RowMatrix logits = SpikesOf("cat");
  logits(0, 0) = -HUGE_VALF;
  const std::vector<double> doubles(logits.data(),
                                    logits.data() + logits.size());
  std::vector<uint16_t> halves;
  for (const double logit : doubles)
    halves.push_back(Eigen::numext::bit_cast<uint16_t>(Eigen::half(logit)));
  EXPECT_EQ(decoder.Decode({doubles.data(), 3, 29}).text, "cat");
  EXPECT_EQ(decoder.Decode(Scores::OfHalves(halves.data(), 3, 29)).text, "cat");
  EXPECT_EQ(decoder.Decode({doubles.data(), 0, 29}).text, "");
}

TEST_F(CtcScores, ThatAreWrongAreRefusedByTheirCauseAndChangeNothing) {
  ScoreDecoder decoder(WithWords());
  const RowMatrix logits = SpikesOf("the ");
  decoder.Accept(ScoresOf(logits));
  const auto refusal = [&](const RowMatrix& wrong) {
    return ErrorOf([&] { decoder.Accept(ScoresOf(wrong)); });
  };
  EXPECT_THAT(refusal(logits.transpose()), HasSubstr("transposed"));
  EXPECT_THAT(refusal(logits.leftCols(20)),
              HasSubstr("20 columns, but the label list has 29"));
  EXPECT_THAT(refusal(logits.array().exp()), HasSubstr("probabilities"));
  RowMatrix damaged = logits;
  damaged(2, 5) = HUGE_VALF;
  EXPECT_THAT(refusal(damaged), HasSubstr("frame 6 has an infinite"));
  damaged(1, 28) = NAN;
  EXPECT_THAT(refusal(damaged), HasSubstr("frame 5 has a NaN"));
  decoder.Accept(ScoresOf(SpikesOf("cat")));
  EXPECT_EQ(TextOf(decoder.Finish()), "the cat");
}

TEST_F(CtcScores, AndAudioAreNotMixedUp) {
  const std::vector<float> samples(100);
  EXPECT_THAT(ErrorOf([&] {
                Recognizer(WithWords()).Accept(samples.data(), 100, 16000);
              }),
              HasSubstr("use a ScoreDecoder"));
  EXPECT_THAT(ErrorOf([] { return ScoreDecoder(StockModel()); }),
              HasSubstr("use a Recognizer"));
  EXPECT_THAT(ErrorOf([&] {
                WithWords({"_", "|", "д", "а"});
              }),
              HasSubstr("cannot spell these words"));
}

}  // namespace
}  // namespace lexivox
