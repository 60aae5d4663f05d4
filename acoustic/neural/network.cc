#include "acoustic/neural/network.h"

#include <utility>

namespace lexivox {

Network::Network(const std::vector<DenseLayer>& layers) {
  std::vector<LayerForm> forms;
  for (const DenseLayer& layer : layers) {
    forms.push_back(layer.form);
    layers_.emplace_back(layer.weights, layer.biases);
  }
  forms_ = std::move(forms);
}

RowMatrix Network::Summarize(RowMatrix frames) const {
  ByteRows rounded;
  RowMatrix spliced;
  for (size_t i = 0; i + 1 < layers_.size(); ++i) {
    const auto [kind, spacing] = forms_[i];
    if (spacing > 0) Splice(frames, spacing, frames.rows(), &spliced);
    RowMatrix outputs(frames.rows(), layers_[i].num_outputs());
    layers_[i].Apply(
        spacing > 0 ? spliced : frames,
        kind == LayerKind::kLinear ? Outcome::kStored : Outcome::kRectified,
        outputs, &rounded);
    if (kind == LayerKind::kResidual) outputs += frames;
    frames = std::move(outputs);
  }
  return frames;
}

}  // namespace lexivox
