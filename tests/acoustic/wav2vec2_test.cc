#include "acoustic/ctc/npy_file.h"
#include "acoustic/neural/wav2vec2_model.h"
#include "tests/support/recognition.h"
#include "tests/support/test_files.h"
#include "tools/hub/models.h"

namespace lexivox {
namespace {

constexpr const char* kBaseModel = "facebook/wav2vec2-base-960h";

std::string ReferenceFolder(const std::string& name) {
  return LEXIVOX_SOURCE_DIR "/tests/acoustic/wav2vec2/" + name;
}

RowMatrix StoredLogits(const std::string& path) {
  const std::string bytes = ReadWholeFile(path);
  const ScoreMatrix matrix = ParseNpy(bytes, path);
  std::vector<float> rows;
  const size_t count = matrix.ReadBlock(0, matrix.num_frames, &rows);
  return Eigen::Map<RowMatrix>(rows.data(), count, matrix.num_labels);
}

float RelativeError(const RowMatrix& own, const RowMatrix& expected) {
  return (own - expected).norm() /
         (expected.rowwise() - expected.colwise().mean()).norm();
}

// wav2vec2_reference.py made the models and their logits. So few weights
// average out little: in PyTorch, rounding the weights alone errs by 0.07.
TEST(Wav2Vec2, OfBothArchitecturesAgreesWithTransformers) {
  const std::vector<float> samples = ReadSamples(TestData("goforward.raw"));
  for (const char* name : {"group", "stable"}) {
    const RowMatrix expected =
        StoredLogits(ReferenceFolder(name) + "/logits.npy");
    const RowMatrix own = Wav2Vec2Model::Load(ReferenceFolder(name))
                              .Logits(Span<float>(samples).Slice(8000, 24000));
    ASSERT_EQ(own.rows(), expected.rows());
    EXPECT_LT(RelativeError(own, expected), 0.15) << name;
  }
}

TEST(Wav2Vec2, GivesEveryFrameOnceWhateverTheChunks) {
  const Wav2Vec2Model model = Wav2Vec2Model::Load(ReferenceFolder("group"));
  std::vector<float> samples = Joined(LibrivoxSentences()).samples;
  const std::vector<SenoneId> labels = {0, 1, 2, 3, 4};
  for (const bool is_live : {false, true}) {
    std::vector<Eigen::MatrixXf> costs;
    for (const size_t chunk : {999, 1 << 20}) {
      Effort effort{};
      effort.is_live = is_live;
      const auto stream = model.OpenStream(16000, effort);
      for (size_t i = 0; i < samples.size(); i += chunk)
        stream->Accept(
            Span<float>(samples).Slice(i, std::min(i + chunk, samples.size())));
      // The delay that the manual states.
      EXPECT_LE(samples.size() / 320 - stream->num_frames(),
                is_live ? 91 : 851);
      stream->Flush();
      ASSERT_EQ(stream->num_frames(), (samples.size() - 80) / 320);
      costs.push_back(stream->CostsOf(labels, {0, stream->num_frames()}, {}));
    }
    EXPECT_TRUE(costs[0] == costs[1]);
  }
}

TEST(HubWav2Vec2, AgreesWithTheLogitsOfTransformers) {
  const RowMatrix expected =
      StoredLogits(ReferenceFolder("base") + "/logits.npy");
  const RowMatrix own = Wav2Vec2Model::Load(GetMissingParts(kBaseModel))
                            .Logits(ReadSamples(Sentence(870)));
  ASSERT_EQ(own.rows(), expected.rows());
  EXPECT_LT(RelativeError(own, expected), 0.15);
}

TEST(HubWav2Vec2, TranscribesAcrossWindowsLiveOrNot) {
  GetMissingParts(kBaseModel);
  ModelOptions options;
  options.acoustic_model = kBaseModel;
  options.language_model = "none";
  const Model model(options);
  const Spoken speech = Joined(LibrivoxSentences());
  for (const bool live : {false, true}) {
    RecognizerOptions settings;
    settings.live = live;
    Recognizer recognizer(model, settings);
    EXPECT_LE(CountWordErrors(speech.text,
                              TextOf(Recognize(&recognizer, speech.samples))),
              5)
        << live;
  }
}

}  // namespace
}  // namespace lexivox
