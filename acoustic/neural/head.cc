#include "acoustic/neural/head.h"

#include "acoustic/calibration_file.h"
#include "acoustic/neural/layer_file.h"

namespace lexivox {
namespace {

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

// As they were fitted for a head on openai/whisper-base.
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
  AppendLayers(head.layers, &body);
  return kHeadFormat.Seal(body);
}

Head ParseHeadBytes(std::string_view bytes, const std::string& name) {
  constexpr uint32_t kMostBlocks = 64;
  BinaryReader reader = kHeadFormat.Unseal(bytes, name);
  Head head;
  head.encoder_fingerprint = reader.Read<uint64_t>();
  for (uint32_t count = reader.ReadCount("tapped blocks", 1, kMostBlocks);
       count > 0; --count)
    head.taps.push_back(reader.ReadCount(
        "a block", head.taps.empty() ? 1 : head.taps.back() + 1, kMostBlocks));
  const uint32_t num_senones = head.ReadPhones(&reader);
  head.log_priors = ReadHalves(num_senones, &reader);
  const size_t width = ReadWidth(&reader);
  head.input_means = ReadHalves(width, &reader);
  head.input_scales = ReadHalves(width, &reader);
  head.layers = ReadLayers(width, num_senones, &reader);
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
