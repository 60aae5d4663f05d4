#include "acoustic/neural/layer_file.h"

#include <cmath>

#include "acoustic/neural/kernels.h"
#include "acoustic/senone.h"
#include "base/sealed_file.h"

namespace lexivox {
namespace {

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

}  // namespace

void AppendHalves(Span<float> values, std::string* bytes) {
  for (const float value : values) AppendValue(Eigen::half(value), bytes);
}

std::vector<float> ReadHalves(size_t count, BinaryReader* reader) {
  // Below this, no sum of a network's few layers overflows.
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

void AppendLayers(const std::vector<DenseLayer>& layers, std::string* bytes) {
  AppendCounts(bytes, layers.size());
  for (const DenseLayer& layer : layers) {
    AppendCounts(bytes, layer.form.kind, layer.form.spacing,
                 layer.weights.rows());
    AppendHalves(
        {layer.weights.data(), static_cast<size_t>(layer.weights.size())},
        bytes);
    AppendHalves(layer.biases, bytes);
  }
}

std::vector<DenseLayer> ReadLayers(size_t num_inputs, size_t num_classes,
                                   BinaryReader* reader) {
  constexpr uint32_t kMostLayers = 8;
  std::vector<DenseLayer> layers;
  size_t width = num_inputs;
  for (uint32_t count = reader->ReadCount("layers", 2, kMostLayers); count > 0;
       --count)
    width = layers.emplace_back(ReadLayer(width, reader)).weights.rows();
  const LayerForm& last = layers.back().form;
  if (width < num_classes || last.kind != LayerKind::kLinear ||
      last.spacing != 0)
    reader->Reject("the last layer does not give the classes' scores");
  return layers;
}

}  // namespace lexivox
