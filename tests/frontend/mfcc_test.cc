#include "frontend/features/mfcc.h"

#include "acoustic/gmm/model_folder.h"
#include "acoustic/gmm/sphinx/feature_settings.h"
#include "base/text_reader.h"
#include "frontend/audio/resampler.h"
#include "frontend/features/feature_stream.h"
#include "tests/support/random_models.h"
#include "tests/support/test_files.h"

namespace lexivox {
namespace {

class Mfccs : public FolderTest {
 protected:
  void ExpectAgreementWithSphinxFe(const std::string& model_folder,
                                   const std::string& recording) {
    Output(fmt::format(
        "grep -vE 'feat|svspec|agc|cmn|varnorm|model|dither' '{}/feat.params' "
        ">args\nsphinx_fe -argfile args -remove_silence no -mswav yes -ofmt "
        "text -i '{}' -o cepstra 2>log",
        model_folder, recording));
    TextReader expected = TextReader::Open(Path("cepstra"));
    Mfcc mfcc(ModelFolder(model_folder).Load().frontend.mfcc,
              [&](const MfccFrame& frame) {
                ASSERT_TRUE(expected.NextLine());
                for (int i = 0; i < frame.cepstrum.size(); ++i)
                  ASSERT_NEAR(frame.cepstrum[i],
                              expected.ToNumber(expected.fields().at(i)), 1e-2)
                      << model_folder << " frame " << expected.line_number();
              });
    mfcc.Accept(ReadSamples(recording));
    mfcc.Finish();
    EXPECT_FALSE(expected.NextLine());
  }
};

TEST_F(Mfccs, AgreeWithSphinxFeOnRealRecordings) {
  for (const int sentence : {870, 880, 930})
    ExpectAgreementWithSphinxFe(StockFile("en-us"), Sentence(sentence));
}

TEST_F(Mfccs, AgreeWithSphinxFeUnderOtherSettings) {
  ExpectAgreementWithSphinxFe(TestData("an4_ci_cont"), Sentence(880));
  ExpectAgreementWithSphinxFe(TestData("tidigits/hmm"), Sentence(880));
  Output(
      "cp -r $TEST_DATA/an4_ci_cont m; printf -- '-transform htk\\n-lifter "
      "22\\n-remove_noise no\\n-unit_area no\\n-alpha 0.9\\n-frate 80\\n' "
      ">>m/feat.params");
  ExpectAgreementWithSphinxFe(Path("m"), Sentence(880));
}

TEST_F(Mfccs, DoNotDependOnHowSamplesAreChunked) {
  const FrontendConfig config = ModelFolder(StockFile("en-us")).Load().frontend;
  const std::vector<float> samples = ReadSamples(Sentence(880));
  const auto features_of = [&](int rate_hz, int longest_chunk) {
    Random random(longest_chunk);
    Resampler resampler(rate_hz, 16000);
    FeatureStream stream(config);
    for (size_t begin = 0, end = 0; begin < samples.size(); begin = end) {
      end = std::min(samples.size(), begin + random.Integer(0, longest_chunk));
      stream.Accept(resampler.Process(Span<float>(samples).Slice(begin, end)));
    }
    stream.Accept(resampler.Flush());
    stream.Finish();
    return stream.Features(
        0, stream.num_frames(),
        {Eigen::VectorXf::Zero(13), Eigen::VectorXf::Ones(13)});
  };
  for (const int rate_hz : {16000, 44100}) {
    const Eigen::MatrixXf expected = features_of(rate_hz, 1 << 20);
    for (const int longest_chunk : {2, 170, 5000})
      EXPECT_TRUE(features_of(rate_hz, longest_chunk) == expected)
          << rate_hz << " " << longest_chunk;
  }
}

TEST_F(Mfccs, BecomeDeltasByTheSphinxFormulas) {
  const FrontendConfig config = ModelFolder(StockFile("en-us")).Load().frontend;
  FeatureStream stream(config);
  stream.Accept(ReadSamples(Sentence(880)));
  const Eigen::VectorXf mean = Eigen::VectorXf::LinSpaced(13, 1, 13);
  const auto c = [&](FrameIndex frame) {
    return stream.frame(std::max<FrameIndex>(frame, 0)).cepstrum;
  };
  for (const FrameIndex t : {0, 1, 50}) {
    Eigen::VectorXf expected(39);
    expected << c(t) - mean, c(t + 2) - c(t - 2),
        (c(t + 3) - c(t - 1)) - (c(t + 1) - c(t - 3));
    EXPECT_LT((stream.Features(t, t + 1, {mean, Eigen::VectorXf::Ones(13)}) -
               expected)
                  .norm(),
              1e-3);
  }
}

TEST_F(Mfccs, CentreFramesAsKaldiDoesWithoutSnippedEdges) {
  const auto cepstra_of = [](const MfccConfig& config,
                             const std::vector<float>& samples) {
    std::vector<Eigen::VectorXf> cepstra;
    Mfcc mfcc(config, [&](const MfccFrame& frame) {
      cepstra.push_back(frame.cepstrum);
    });
    for (const float& sample : samples) mfcc.Accept({&sample, 1});
    mfcc.Finish();
    return cepstra;
  };
  MfccConfig snipped;
  snipped.style = MfccStyle::kKaldi;
  snipped.remove_noise = false;
  for (const auto& [frame, shift] :
       {std::pair(400, 160), {441, 175}, {401, 160}, {400, 175}}) {
    snipped.frame_samples = frame;
    snipped.shift_samples = shift;
    MfccConfig centred = snipped;
    centred.centres_frames = true;
    std::vector<float> samples = ReadSamples(Sentence(880));
    for (int size = 4 * shift - shift / 2; size >= 4 * shift - shift / 2 - 1;
         --size) {
      samples.resize(size);
      const std::vector<Eigen::VectorXf> cepstra = cepstra_of(centred, samples);
      ASSERT_EQ(cepstra.size(), (size + shift / 2) / shift)
          << frame << " " << shift;
      for (int index = 0; index < static_cast<int>(cepstra.size()); ++index) {
        std::vector<float> window;
        for (int i = index * shift + shift / 2 - frame / 2;
             static_cast<int>(window.size()) < frame; ++i)
          window.push_back(
              samples[i < 0 ? -1 - i : std::min(i, 2 * size - 1 - i)]);
        EXPECT_TRUE(cepstra[index] == cepstra_of(snipped, window)[0]);
      }
    }
  }
}

TEST_F(Mfccs, RemoveNoiseUnlessTheModelIsOfPocketSphinx5OrSaysNo) {
  const auto removes_noise = [](const char* text) {
    TextReader reader(text, "settings");
    return SphinxMfccConfig(Settings(&reader)).remove_noise;
  };
  EXPECT_TRUE(removes_noise("-nfilt 25"));
  EXPECT_FALSE(removes_noise("-remove_noise no"));
  EXPECT_FALSE(removes_noise(R"({"nfilt": 25})"));
  EXPECT_TRUE(removes_noise(R"({"remove_noise": true})"));
}

}  // namespace
}  // namespace lexivox
