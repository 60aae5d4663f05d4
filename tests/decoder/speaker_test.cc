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
  constexpr float kDensityBeam = 10;
  EXPECT_FALSE(speaker.IsStranger(model_, Distorted(Sample(200)).features,
                                  kDensityBeam));
  EXPECT_TRUE(speaker.IsStranger(model_, Sample(200).features, kDensityBeam));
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
  speaker.ForgetVoice();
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

TEST_F(Speakers, RefuseAProfileThatIsDamagedLaterOrOfAnotherModel) {
  WriteProfile(Speaker(model_.frontend), model_, Path("me"));
  const auto error_with = [&](size_t changed_byte) {
    std::string bytes = Get("me");
    ++bytes[changed_byte];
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
