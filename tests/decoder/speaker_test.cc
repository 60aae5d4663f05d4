#include "acoustic/gmm/speaker.h"

#include <Eigen/LU>

#include "acoustic/gmm/model_folder.h"
#include "acoustic/gmm/speaker_profile.h"
#include "tests/support/random_models.h"
#include "tests/support/recognition.h"
#include "tests/support/test_files.h"

namespace lexivox {
namespace {

class Speakers : public FolderTest {
 protected:
  // Frames drawn from the model's own mixtures.
  AlignedSpeech Sample(int num_frames) {
    const GaussianMixtures& mixtures = model_.mixtures;
    AlignedSpeech speech{Eigen::MatrixXf(mixtures.num_features(), num_frames),
                         {}};
    std::normal_distribution<float> normal;
    for (int frame = 0; frame < num_frames; ++frame) {
      const auto senone =
          static_cast<SenoneId>(engine_() % mixtures.num_senones());
      const Span<float> weights = mixtures.weights[senone];
      const size_t density = mixtures.codebook_densities[senone] +
                             std::discrete_distribution<size_t>(
                                 weights.begin(), weights.end())(engine_);
      for (uint32_t i = 0; i < mixtures.num_features(); ++i) {
        const size_t at = density * mixtures.num_features() + i;
        speech.features(i, frame) =
            mixtures.means[at] +
            normal(engine_) / std::sqrt(mixtures.precisions[at]);
      }
      speech.senones.push_back(senone);
    }
    return speech;
  }

  static AlignedSpeech Distorted(AlignedSpeech speech) {
    const Eigen::VectorXf spread =
        speech.features.rowwise().norm() / std::sqrt(speech.features.cols());
    speech.features = (1.3F * speech.features).colwise() + 0.4F * spread;
    speech.features.row(1) += 0.3F * speech.features.row(2);
    return speech;
  }

  GmmModel model_ = ModelFolder(TestData("an4_ci_cont")).Load();
  std::mt19937 engine_{1};
};

TEST_F(Speakers, LearnToUndoALinearDistortion) {
  const AlignedSpeech clean = Sample(6000);
  const AlignedSpeech distorted = Distorted(clean);
  Speaker speaker(model_.frontend);
  speaker.Learn(model_, distorted);
  EXPECT_LT(
      (ApplyTransform(speaker.transform, distorted.features) - clean.features)
          .norm(),
      0.25 * (distorted.features - clean.features).norm());
}

TEST_F(Speakers, LetOneFrameStandForTwoOnceTheVoiceIsKnown) {
  const AlignedSpeech speech = Distorted(Sample(3000));
  Speaker thinned(model_.frontend);
  Speaker whole(model_.frontend);
  thinned.Learn(model_, speech, 2);
  whole.Learn(model_, speech);
  EXPECT_EQ(thinned.transform, whole.transform);
  thinned.Learn(model_, speech, 2);
  whole.Learn(model_, speech);
  EXPECT_EQ(thinned.stats.num_frames, 6000);
  EXPECT_NE(thinned.stats.quadratic, whole.stats.quadratic);
  EXPECT_TRUE(thinned.stats.quadratic.isApprox(whole.stats.quadratic, 0.05));
}

TEST_F(Speakers, StayUnadaptedOnTooLittleOrConstantData) {
  Speaker speaker(model_.frontend);
  speaker.Learn(model_, Distorted(Sample(30)));
  EXPECT_FALSE(speaker.is_adapted());
  speaker = Speaker(model_.frontend);
  AlignedSpeech constant = Sample(500);
  constant.features.setZero();
  speaker.Learn(model_, constant);
  EXPECT_FALSE(speaker.is_adapted());
}

TEST_F(Speakers, GoOnFromAProfileAsIfTheyHadNeverStopped) {
  const std::string command = "lexivox transcribe --format jsonl --nbest 2 ";
  const std::string together =
      Output(command + Sentence(870) + " $SENTENCE --profile both | grep 0930");
  EXPECT_EQ(Output(command + Sentence(870) + " --profile me >/dev/null; " +
                   command + "$SENTENCE --profile me"),
            together);
  EXPECT_EQ(Get("me"), Get("both"));
  EXPECT_NE(Output(command + "$SENTENCE"), together);
}

TEST_F(Speakers, DoNotTakeAnotherVoiceForNoise) {
  SKIP_WITHOUT_SHARED_DATA();
  const auto read = [](const std::string& id) {
    return ReadSamples(SharedData("librispeech-unseen/" + id + ".flac"));
  };
  const Spoken newcomer{read("6313-66125-0000"),
                        "you'll all be over if you don't have a care"};
  const Spoken talk = Joined({{read("3081-166546-0000"), ""},
                              {read("3081-166546-0001"), ""},
                              newcomer});
  const double change_seconds =
      static_cast<double>(talk.samples.size() - newcomer.samples.size()) /
      16000;
  std::string heard;
  for (const Word& word : AllWords(Recognize(talk.samples))) {
    if (word.start_seconds >= change_seconds) heard += word.text + " ";
  }
  EXPECT_LE(CountWordErrors(newcomer.text, heard), 3) << heard;
}

// The words that begin after the first of two recordings.
std::string HeardAfter(const Spoken& first, const Spoken& second,
                       const RecognizerOptions& options) {
  std::string heard;
  for (const Word& word :
       AllWords(Recognize(Joined({first, second}).samples, options))) {
    if (word.start_seconds * 16000 >= static_cast<double>(first.samples.size()))
      heard += word.text + " ";
  }
  return heard;
}

TEST_F(Speakers, WhoAreFarQuieterOrLouderThanTheLastAreHeardAsIfAlone) {
  const std::vector<Spoken> sentences = LibrivoxSentences();
  const Spoken pause{std::vector<float>(8000), ""};
  for (const bool gets_quieter : {true, false}) {
    Spoken first = Joined({sentences[0], sentences[3], pause});
    Spoken second{ReadSamples(TestData("goforward.raw")), ""};
    for (float& sample : (gets_quieter ? second : first).samples)
      sample *= 0.03F;
    for (const int mode : {0, 1, 2}) {
      RecognizerOptions options;
      options.live = mode == 1;
      options.adapt = mode != 2;
      EXPECT_EQ(HeardAfter(first, second, options), "go forward ten meters ")
          << gets_quieter << mode;
    }
  }
}

TEST_F(Speakers, AreForgottenWithTheirMeanWhenAnotherTakesOverAndOnlyThen) {
  const GmmModel model = ModelFolder(LEXIVOX_SOURCE_DIR "/models/en-us").Load();
  const auto after = [&](const std::string& recordings) {
    Output("rm -f me; lexivox transcribe --profile me " + recordings);
    return ParseProfile(Get("me"), "me", model);
  };
  // As loud as the reader, so that only the voice tells them apart.
  Output("sox -R $TEST_DATA/cards/005.wav other.wav norm -6");
  const Speaker alone = after("other.wav");
  const Speaker second = after(Sentence(870) + " other.wav");
  EXPECT_NEAR(second.stats.num_frames, alone.stats.num_frames, 20);
  EXPECT_LT((second.mean.Value().mean - alone.mean.Value().mean).norm(), 1);
  EXPECT_GT(after(Sentence(870) + " " + Sentence(920)).stats.num_frames,
            after(Sentence(870)).stats.num_frames + 400);
}

TEST_F(Speakers, TellARepeatedWordFromOrdinarySpeech) {
  const FrameClock clock = model_.topology.clock;
  const auto phones = [](int first, int count) {
    Eigen::VectorXf frames = Eigen::VectorXf::Zero(34);
    frames.segment(first, count).fill(10);
    return frames;
  };
  Speaker speaker(model_.frontend);
  EXPECT_FALSE(speaker.IsRepetition(phones(0, 4)));
  speaker.AddPhones(phones(0, 4), clock);
  EXPECT_TRUE(speaker.IsRepetition(phones(0, 4)));
  EXPECT_FALSE(speaker.IsRepetition(phones(3, 4)));
  speaker.AddPhones(phones(0, 25), clock);
  EXPECT_FALSE(speaker.IsRepetition(phones(0, 4)));
}

TEST_F(Speakers, LearnNoTransformFromOneWordHoweverOftenItIsSaid) {
  const GmmModel model = ModelFolder(LEXIVOX_SOURCE_DIR "/models/en-us").Load();
  Output(
      "echo forward >phrases; sox -t raw -r 16000 -b 16 -e signed $GO word.wav "
      "trim 0.62 0.58; seq -f '%g word.wav' 20 >list");
  EXPECT_EQ(Output("lexivox transcribe --list list --phrases phrases --profile "
                   "me | grep -c forward"),
            "20\n");
  const Speaker speaker = ParseProfile(Get("me"), "me", model);
  EXPECT_FALSE(speaker.is_adapted());
  EXPECT_LT(speaker.mean.count, 200);
}

TEST_F(Speakers, AreNoWorseAdaptedOnAListThatIsSortedByWord) {
  SKIP_WITHOUT_SHARED_DATA();
  const auto num_right = [&](const std::string& flags) {
    return std::stoi(Output(
        "rm -f me; lexivox transcribe --list $SHARED/digits/wav.scp --grammar "
        "$SHARED/digits/digit.gram --no-reject --format kaldi --profile me " +
        flags + " 2>log | grep -cixFf $SHARED/digits/text"));
  };
  for (const std::string model : {"",
                                  "--model $TEST_DATA/tidigits/hmm --dict "
                                  "$TEST_DATA/tidigits/lm/tidigits.dic"}) {
    const int num_adapted = num_right(model);
    EXPECT_GE(num_adapted, num_right(model + " --no-adapt")) << model;
    EXPECT_GE(num_adapted, 245) << model;
  }
}

TEST_F(Speakers, AreNotForgottenOverANoise) {
  const GmmModel model = ModelFolder(LEXIVOX_SOURCE_DIR "/models/en-us").Load();
  Output("lexivox transcribe --profile me " + Sentence(870));
  const Speaker before = ParseProfile(Get("me"), "me", model);
  ASSERT_TRUE(before.is_adapted());
  EXPECT_EQ(Shell("sox -R -n -r 16000 -b 16 beep.wav synth 1 sine 3000 vol 0.3 "
                  "pad 1 1 && lexivox transcribe --profile me beep.wav")
                .status,
            0);
  EXPECT_EQ(ParseProfile(Get("me"), "me", model).transform, before.transform);
}

TEST_F(Speakers, AreNotForgottenOverAShortQuietSoundAfterTheirWords) {
  const GmmModel model = ModelFolder(LEXIVOX_SOURCE_DIR "/models/en-us").Load();
  Output(
      "sox -R " + Sentence(870) +
      " long.wav pad 0 1; sox -R $SENTENCE short.wav trim 0.37 0.55 gain -25 "
      "pad 0 1; sox long.wav short.wav both.wav; lexivox transcribe both.wav "
      "--profile me");
  EXPECT_GT(ParseProfile(Get("me"), "me", model).stats.num_frames, 500);
}

TEST_F(Speakers, LearnNothingFromASentenceThatIsRejectedInTheEnd) {
  const GmmModel model = ModelFolder(LEXIVOX_SOURCE_DIR "/models/en-us").Load();
  EXPECT_EQ(Output("echo go forward two meters >wrong; lexivox transcribe $GO "
                   "--phrases wrong --min-confidence 0.5 --profile me"),
            "");
  const Speaker speaker = ParseProfile(Get("me"), "me", model);
  EXPECT_EQ(speaker.stats.num_frames, 0);
  EXPECT_EQ(speaker.mean.count, 0);
}

TEST_F(Speakers, AreHeardInTheirOwnVoiceByTheAccuratePresetsLastPass) {
  const auto cost_of_best = [](bool adapts) {
    RecognizerOptions options;
    options.preset = Preset::kAccurate;
    options.num_alternatives = 1;
    options.adapt = adapts;
    return Recognize(LibrivoxSentences()[0].samples, options)
        .at(0)
        .alternatives.at(0)
        .cost;
  };
  EXPECT_LT(cost_of_best(true), cost_of_best(false) - 20);
}

TEST_F(Speakers, RefuseAProfileThatIsDamagedLaterOrOfAnotherModel) {
  WriteProfile(Speaker(model_.frontend), model_, Path("me"));
  const auto error_with = [&](size_t changed_byte) {
    std::string bytes = Get("me");
    bytes[changed_byte] += 2;
    return ErrorOf([&] { ParseProfile(bytes, "me", model_); });
  };
  EXPECT_THAT(error_with(0), HasSubstr("not a speaker profile"));
  EXPECT_THAT(error_with(8), HasSubstr("later format"));
  EXPECT_THAT(error_with(12), HasSubstr("another acoustic model"));
  EXPECT_THAT(error_with(500), HasSubstr("damaged"));
}

TEST_F(Speakers, AreDecodedAgainByTheAccuratePresetWhateverTheChunks) {
  const Spoken speech = Joined(LibrivoxSentences());
  RecognizerOptions options;
  options.preset = Preset::kAccurate;
  Recognizer recognizer(StockModel(), options);
  const std::string text = TextOf(Recognize(&recognizer, speech.samples, 333));
  recognizer.Reset();
  EXPECT_EQ(
      TextOf(Recognize(&recognizer, speech.samples, speech.samples.size())),
      text);
  options.adapt = false;
  EXPECT_LE(
      CountWordErrors(speech.text, text),
      CountWordErrors(speech.text, TextOf(Recognize(speech.samples, options))));
}

}  // namespace
}  // namespace lexivox
