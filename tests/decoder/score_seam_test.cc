// The whole decoder on scores that come from no GMM, in frames of other
// lengths.

#include "decoder/alignment/text_aligner.h"
#include "decoder/lattice/best_paths.h"
#include "decoder/lattice/lattice_file.h"
#include "decoder/model/compiled_model.h"
#include "tests/support/made_up_model.h"
#include "tests/support/recognition.h"
#include "tests/support/test_files.h"

namespace lexivox {
namespace {

class MadeUpScores : public FolderTest,
                     public testing::WithParamInterface<double> {
 protected:
  MadeUpScores() {
    ModelOptions options;
    options.dictionary = Put("dict", "one A B\ntwo C D\nthree C E\nfour E A C");
    sources_ = std::make_shared<ModelSources>(options, MadeUpModel(GetParam()));
  }

  Model Dictation() const {
    ModelOptions language;
    language.language_model =
        Put("lm.arpa",
            "\\data\\\nngram 1=6\n\\1-grams:\n-99 <s>\n-0.7 </s>\n-0.7 one\n"
            "-0.7 two\n-0.7 three\n-0.7 four\n\\end\\\n");
    return ModelAccess::Of(sources_, language);
  }

  // Each result's words with their times, and a bar behind it.
  static std::string Timed(const std::vector<Result>& results) {
    std::string text;
    for (const Result& result : results) {
      for (const Word& word : result.words)
        text += fmt::format("{} {:.3g}-{:.3g} ", word.text, word.start_seconds,
                            word.end_seconds);
      text += "| ";
    }
    return text;
  }

  static std::vector<Result> Hear(const Model& model, std::string_view phones,
                                  const RecognizerOptions& options = {},
                                  size_t chunk_samples = 1600) {
    Recognizer recognizer(model, options);
    return Recognize(&recognizer, MadeUpSpeech(phones), chunk_samples);
  }

  std::shared_ptr<const ModelSources> sources_;
};

TEST_P(MadeUpScores, GiveWordsTimesAndUtterancesInAnyModeAndChunks) {
  const std::string phones = "..abcd.ce" + std::string(40, '.') + "eac.....ab";
  for (const Preset preset :
       {Preset::kFast, Preset::kDefault, Preset::kAccurate}) {
    for (const size_t chunk_samples : {77, 1 << 20}) {
      RecognizerOptions options;
      options.preset = preset;
      for (const bool live : {false, true}) {
        options.live = live;
        EXPECT_EQ(Timed(Hear(Dictation(), phones, options, chunk_samples)),
                  "one 0.4-0.8 two 0.8-1.2 three 1.4-1.8 | four 9.8-10.4 | "
                  "one 11.4-11.8 | ");
      }
    }
  }
}

TEST_P(MadeUpScores, EndAnUtteranceAfterTheSetSecondsOfSilence) {
  const std::vector<float> samples = MadeUpSpeech(".abcd............");
  for (const double seconds : {0.4, 1.2}) {
    RecognizerOptions options;
    options.live = true;
    options.endpoint_seconds = seconds;
    Recognizer recognizer(Dictation(), options);
    std::string partials;
    size_t end = 0;
    for (bool is_over = false; !is_over && end < samples.size(); end += 160) {
      partials += "|" + recognizer.Partial().text;
      is_over = !recognizer.Accept(&samples[end], 160, 16000).empty();
    }
    EXPECT_THAT(partials, HasSubstr("|one|one two|"));
    const double late =
        static_cast<double>(end) / 16000 - 1 - seconds - kMadeUpDelaySeconds;
    EXPECT_NEAR(late, 0.02, 0.021) << seconds;
  }
}

TEST_P(MadeUpScores, AreCutBetweenWordsAtTheSetSeconds) {
  RecognizerOptions options;
  options.max_utterance_seconds = 2;
  EXPECT_EQ(Timed(Hear(Dictation(), "eacabcdeacabcd", options)),
            "four 0-0.6 one 0.6-1 two 1-1.4 | "
            "four 1.4-2 one 2-2.4 two 2.4-2.8 | ");
}

TEST_P(MadeUpScores, FollowAGrammarAndRejectOtherSpeech) {
  const Model model = Dictation().WithGrammar(
      Put("grammar", "public <order> = one (two | three) {which};"));
  RecognizerOptions options;
  options.confidence = true;
  // The first pause is within a sentence, and would end an open one.
  const std::vector<Result> results =
      Hear(model, ".ab....ce......bdb..........abcd.", options);
  ASSERT_EQ(Timed(results),
            "one 0.2-0.6 three 1.4-1.8 | one 5.6-6 two 6-6.4 | ");
  EXPECT_EQ(results[0].slots.at(0).value, "three");
  for (const Word& word : AllWords(results)) EXPECT_GT(word.confidence, 0.9);
  EXPECT_EQ(TextOf(Hear(model, ".abeb.", options)), "");
  options.reject = false;
  const std::vector<Result> forced = Hear(model, ".abeb.", options);
  ASSERT_EQ(TextOf(forced), "one three");
  EXPECT_LT(forced[0].words[1].confidence, 0.01);
}

TEST_P(MadeUpScores, GiveASentenceWithoutRejectionThoughTheBeamLosesAll) {
  const std::string sentence = "one two three four one two three four one two";
  RecognizerOptions options;
  options.reject = false;
  EXPECT_EQ(
      TextOf(Hear(Dictation().WithPhrases({sentence}), ".ab...", options)),
      sentence);
}

TEST_P(MadeUpScores, EndNoSentenceWhileOtherSpeechGoesOn) {
  RecognizerOptions options;
  options.live = true;
  Recognizer recognizer(Dictation().WithPhrases({"one"}), options);
  const std::vector<float> samples = MadeUpSpeech(".ab.dcdcdc");
  EXPECT_EQ(TextOf(recognizer.Accept(samples.data(), samples.size(), 16000)),
            "");
  EXPECT_EQ(recognizer.Partial().text, "one");
}

TEST_P(MadeUpScores, GiveANewModelTheUtteranceThatHasNoWordsYet) {
  RecognizerOptions options;
  options.live = true;
  const Model model = Dictation();
  Recognizer recognizer(model.WithPhrases({"four"}), options);
  const std::vector<float> samples = MadeUpSpeech(".dbdb");
  recognizer.Accept(samples.data(), samples.size(), 16000);
  recognizer.SetModel(model);
  EXPECT_THAT(TextOf(Recognize(&recognizer, MadeUpSpeech(".cd."))),
              testing::EndsWith("two"));
}

TEST_P(MadeUpScores, SpotKeywords) {
  EXPECT_EQ(Timed(Hear(Dictation().WithKeywords({"four"}), ".bdeacbdb.eab.")),
            "four 0.6-1.2 | ");
}

TEST_P(MadeUpScores, GiveALatticeThatKeepsItsTimesInEachFormat) {
  RecognizerOptions options;
  options.lattice = options.confidence = true;
  options.num_alternatives = 2;
  const std::vector<Result> results = Hear(Dictation(), "...abc?.", options);
  ASSERT_EQ(Timed(results), "one 0.6-1 two 1-1.4 | ");
  const Result& result = results[0];
  ASSERT_EQ(result.alternatives.size(), 2);
  EXPECT_EQ(result.alternatives[1].text, "one three");
  EXPECT_NEAR(result.alternatives[1].words[1].start_seconds, 1, 1e-9);
  // 800 nats a second, for 0.2 s, by 0.52 - 0.48, and the DC filter's slight
  // gain.
  EXPECT_NEAR(result.alternatives[1].cost - result.alternatives[0].cost, 6.4,
              0.5);
  EXPECT_GT(result.words[0].confidence, 0.9);
  EXPECT_LT(result.words[1].confidence, 0.6);
  for (const LatticeFormat format :
       {LatticeFormat::kSlf, LatticeFormat::kKaldi}) {
    WriteLattice(results, "id", format, Path("lattice"));
    const Lattice read =
        ReadLatticeFile(Path("lattice"), IgnoreWarning).at(0).lattice;
    std::vector<double> times;
    const LatticePath best = BestPaths(read, 1).at(0);
    for (const LatticeArc& arc : best.words)
      times.push_back(static_cast<double>(read.frames[arc.to]) *
                      read.frame_seconds);
    EXPECT_THAT(times, ElementsAre(testing::DoubleNear(1, 1e-9),
                                   testing::DoubleNear(1.4, 1e-9)));
  }
}

TEST_P(MadeUpScores, AlignAText) {
  const Pronouncer pronouncer = sources_->LoadPronouncer(IgnoreWarning);
  TextAligner aligner(sources_, pronouncer, "four one", "text", Speaker());
  aligner.Accept(MadeUpSpeech("..eaac.ab."), 16000);
  const std::vector<Result> results =
      ToResults(aligner.script(), aligner.Finish());
  ASSERT_EQ(Timed(results), "four 0.4-1.2 one 1.4-1.8 | ");
  EXPECT_NEAR(results[0].words[0].phones.at(2).start_seconds, 1, 1e-9);
}

TEST_P(MadeUpScores, HaveNoSpeakerToSave) {
  EXPECT_THAT(
      ErrorOf([&] { Recognizer(Dictation()).SaveProfile(Path("profile")); }),
      HasSubstr("does not adapt"));
}

INSTANTIATE_TEST_SUITE_P(FrameSeconds, MadeUpScores,
                         testing::Values(0.02, 0.04));

}  // namespace
}  // namespace lexivox
