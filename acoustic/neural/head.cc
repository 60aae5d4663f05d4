#include "acoustic/neural/head.h"

#include <cmath>

#include "acoustic/calibration_file.h"
#include "acoustic/neural/kernels.h"

namespace lexivox {
namespace {

void AppendHalves(Span<float> values, std::string* bytes) {
  for (const float value : values) AppendValue(Eigen::half(value), bytes);
}

std::vector<float> ReadHalves(size_t count, BinaryReader* reader) {
  // Below this, no sum of a head's few layers overflows.
  constexpr float kMostValue = 1000;
  std::vector<float> values;
  for (const uint16_t bits : reader->ReadVector<uint16_t>(count)) {
    values.push_back(Eigen::numext::bit_cast<Eigen::half>(bits));
    if (!(std::abs(values.back()) <= kMostValue))
      reader->Reject("a number is out of range");
  }
  return values;
}

uint32_t ReadWidth(BinaryReader* reader) {
  const uint32_t width =
      reader->ReadCount("values of a frame", 1, kMaxSenones + 1);
  if (width % kTileColumns != 0) reader->Reject("a layer has an odd width");
  return width;
}

DenseLayer ReadLayer(size_t num_inputs, BinaryReader* reader) {
  constexpr uint32_t kMostSpacing = 50;
  DenseLayer layer;
  layer.form.kind = static_cast<LayerKind>(reader->ReadCount(
      "a kind of layer", 0, static_cast<uint32_t>(LayerKind::kResidual)));
  layer.form.spacing = reader->ReadCount("frames of spacing", 0, kMostSpacing);
  const size_t width = ReadWidth(reader);
  if (layer.form.kind == LayerKind::kResidual && width != num_inputs)
    reader->Reject("a residual layer changes the width");
  const size_t depth = layer.form.num_taps() * num_inputs;
  layer.weights = AsRow(ReadHalves(width * depth, reader))
                      .reshaped<Eigen::RowMajor>(width, depth);
  layer.biases = ReadHalves(width, reader);
  return layer;
}

CalibrationFields FieldsOf(HeadCalibration* calibration) {
  return WithCommonFields(
      {{"acoustic-scale", {&calibration->acoustic_scale}, 0.01F, 10},
       {"prior-weight", {&calibration->prior_weight}, 0, 2},
       {"short-phone-cost", {&calibration->short_phone_cost}, 0, 50},
       {"beam-scale", {&calibration->beam_scale}, 0.1F, 10},
       {"confidence-cost-scale",
        {&calibration->verification.lattice.cost_scale},
        0.001F,
        10}},
      calibration);
}

}  // namespace

// As they were fitted for the shipped `neural`.
HeadCalibration::HeadCalibration() {
  presets = {{{70, 500}, {90, 1500, 0, 1, 1, 8}, {115, 4000, 0, 1, 1, 16}}};
  // Silence stands for every noise too.
  insertion_costs = {9, 6, 1000, 2};
  pronunciation_weight = 3;
  verification.speech = {0.54F, {0.81F, 1.3F}};
  verification.word = {5.11F, {-2.38F, -0.1F, 0.17F, -0.88F, 0.9F}};
  verification.keyword = {-5.77F, {-1.72F, -0.09F, 0.27F, 0.99F, 1.63F}};
  verification.lattice.bias = -0.27F;
}

void Standardize(Span<float> means, Span<float> scales, RowMatrix* inputs) {
  for (auto row : inputs->rowwise())
    row = (row - AsRow(means)).cwiseProduct(AsRow(scales));
}

std::string ToHeadBytes(const Head& head) {
  std::string body;
  AppendValue(head.encoder_fingerprint, &body);
  AppendCounts(&body, head.taps.size());
  for (const uint32_t tap : head.taps) AppendCounts(&body, tap);
  head.AppendPhones(head.log_priors.size(), &body);
  AppendHalves(head.log_priors, &body);
  AppendCounts(&body, head.input_means.size());
  AppendHalves(head.input_means, &body);
  AppendHalves(head.input_scales, &body);
  AppendCounts(&body, head.layers.size());
  for (const DenseLayer& layer : head.layers) {
    AppendCounts(&body, static_cast<uint32_t>(layer.form.kind), layer.form.spacing,
           layer.weights.rows());
    AppendHalves(
        {layer.weights.data(), static_cast<size_t>(layer.weights.size())},
        &body);
    AppendHalves(layer.biases, &body);
  }
  return kHeadFormat.Seal(body);
}

Head ParseHeadBytes(std::string_view bytes, const std::string& name) {
  constexpr uint32_t kMostBlocks = 64;
  constexpr uint32_t kMostLayers = 8;
  BinaryReader reader = kHeadFormat.Unseal(bytes, name);
  Head head;
  head.encoder_fingerprint = reader.Read<uint64_t>();
  for (uint32_t count = reader.ReadCount("tapped blocks", 1, kMostBlocks);
       count > 0; --count)
    head.taps.push_back(reader.ReadCount(
        "a block", head.taps.empty() ? 1 : head.taps.back() + 1, kMostBlocks));
  const uint32_t num_senones = head.ReadPhones(&reader);
  head.log_priors = ReadHalves(num_senones, &reader);
  size_t width = ReadWidth(&reader);
  head.input_means = ReadHalves(width, &reader);
  head.input_scales = ReadHalves(width, &reader);
  for (uint32_t count = reader.ReadCount("layers", 2, kMostLayers); count > 0;
       --count)
    width = head.layers.emplace_back(ReadLayer(width, &reader)).weights.rows();
  const LayerForm& last = head.layers.back().form;
  if (width < num_senones || last.kind != LayerKind::kLinear ||
      last.spacing != 0)
    reader.Reject("the last layer does not give the senones' scores");
  if (!reader.rest().empty()) reader.Reject("there is more behind the head");
  return head;
}

std::string ToHeadCalibrationText(HeadCalibration calibration) {
  HeadCalibration usual;
  return ToCalibrationText(FieldsOf(&calibration), FieldsOf(&usual));
}

HeadCalibration ParseHeadCalibration(TextReader* reader) {
  HeadCalibration calibration;
  ParseCalibration(reader, FieldsOf(&calibration));
  return calibration;
}

}  // namespace lexivox
