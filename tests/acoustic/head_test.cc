#include "acoustic/neural/head.h"

#include "acoustic/neural/neural_model.h"
#include "decoder/model/hub_encoders.h"
#include "decoder/model/installed_files.h"
#include "tests/support/neural_models.h"
#include "tests/support/test_files.h"

namespace lexivox {
namespace {

constexpr const char* kStoredHead = LEXIVOX_SOURCE_DIR "/tests/stored/head-1";

// That of kStoredHead: for whisper-tiny, with two phones.
Head SmallHead() {
  Head head;
  head.encoder_fingerprint = kHubEncoders[1].fingerprint;
  head.taps = {2};
  head.phones = {"SIL", "A"};
  head.tree.nodes = {{}, {}, {ContextPart::kLeft, 1, 4}, {}, {}, {}};
  head.tree.nodes[3].next = 1;
  head.tree.nodes[4].next = 2;
  head.tree.nodes[5].next = 3;
  head.input_means.assign(384, 0.25F);
  head.input_scales.assign(384, 0.5F);
  head.log_priors = {-0.5F, -1, -2, -3};
  const auto add = [&](LayerForm form, int depth) {
    // Multiples of 1/64 are exact in 16 bits.
    head.layers.push_back(
        {form, (8 * RandomRows(32, depth, depth)).array().round() / 64,
         std::vector<float>(32, 0.125F)});
  };
  add({LayerKind::kRectified, 0}, 384);
  add({LayerKind::kResidual, 3}, 96);
  add({LayerKind::kLinear, 0}, 32);
  return head;
}

TEST(Head, OfTheFirstFormatOpensWhole) {
  const std::string path = std::string(kStoredHead) + "/" + kHeadFile;
  const Head stored = ParseHeadBytes(ReadWholeFile(path), path);
  const Head head = SmallHead();
  EXPECT_EQ(ToHeadBytes(stored), ToHeadBytes(head));
  EXPECT_EQ(stored.layers.at(1).weights, head.layers[1].weights);
  EXPECT_EQ(stored.tree.Senone({0, 1, 0, {}}, 0), 2);
  EXPECT_EQ(stored.tree.Senone({1, 1, 0, {}}, 0), 3);
  EXPECT_EQ(NeuralModel::LoadHead(kStoredHead).calibration.insertion_costs.word,
            2.5);
}

TEST(Head, IsRefusedIfItsPartsDoNotFit) {
  const auto error = [](const std::function<void(Head*)>& spoil) {
    Head head = SmallHead();
    spoil(&head);
    return ErrorOf([&] { ParseHeadBytes(ToHeadBytes(head), "file"); });
  };
  EXPECT_THAT(error([](Head* head) {
                head->taps = {2, 2};
              }),
              HasSubstr("a block"));
  EXPECT_THAT(error([](Head* head) { head->log_priors.resize(33); }),
              HasSubstr("the last layer"));
  EXPECT_THAT(error([](Head* head) { head->layers[0].biases[0] = NAN; }),
              HasSubstr("out of range"));
  EXPECT_THAT(error([](Head* head) {
                head->layers[0].form.kind = LayerKind::kResidual;
              }),
              HasSubstr("changes the width"));
  const std::string bytes = ToHeadBytes(SmallHead());
  EXPECT_THAT(ErrorOf([&] { ParseHeadBytes(bytes.substr(0, 500), "file"); }),
              HasSubstr("cut short"));
}

TEST(Head, GivesTheCostsOfItsFloatLayersOnEveryRead) {
  const Head head = SmallHead();
  const HeadCalibration calibration;
  const WhisperEncoder encoder = WhisperEncoder::Load(TinyEncoderFolder());
  NeuralModel model(head, calibration);
  ASSERT_TRUE(model.SetEncoder(encoder));
  std::vector<float> samples = ReadSamples(Sentence(930));
  samples.resize(16000);
  RowMatrix frames;
  WindowCutter cutter(/*is_live=*/false, [&](const EncoderWindow& window) {
    frames = (encoder.Encode(window.Bands(), head.taps).array() - 0.25) * 0.5;
  });
  cutter.Accept(samples);
  cutter.Finish();
  const auto apply = [&](int layer, const RowMatrix& inputs) -> RowMatrix {
    return (inputs * head.layers[layer].weights.transpose()).array() + 0.125;
  };
  const RowMatrix first = apply(0, frames).cwiseMax(0);
  RowMatrix spliced = RowMatrix::Zero(50, 96);
  spliced.bottomLeftCorner(47, 32) = first.topRows(47);
  spliced.middleCols(32, 32) = first;
  spliced.topRightCorner(47, 32) = first.bottomRows(47);
  const RowMatrix scores = apply(2, first + apply(1, spliced).cwiseMax(0));

  const auto stream = model.OpenStream(16000, {});
  stream->Accept(samples);
  stream->Flush();
  ASSERT_EQ(stream->num_frames(), 50);
  const Eigen::MatrixXf costs =
      stream->CostsOf(std::vector<SenoneId>{0, 3}, {0, 50}, {});
  stream->Seek(7, {}, 1);
  for (int frame = 7; frame < 50; ++frame) {
    const float exact =
        -calibration.acoustic_scale * (scores(frame, 3) - scores(frame, 0) -
                                       calibration.prior_weight * (-3 + 0.5F));
    EXPECT_NEAR(costs(1, frame) - costs(0, frame), exact, 0.1);
    const ScoreRow row = stream->Next({}, 50);
    EXPECT_NEAR(row.CostOf(3) + row.offset(), costs(1, frame), 1e-5);
  }
}

TEST(Head, OfEachShippedModelIsForItsEncoder) {
  for (const HubEncoder& encoder : kHubEncoders)
    EXPECT_EQ(&HubEncoderOf(ShippedModelFolder(encoder.model_name)), &encoder);
}

}  // namespace
}  // namespace lexivox
