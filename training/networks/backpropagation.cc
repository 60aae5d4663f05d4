#include "training/networks/backpropagation.h"

#include <algorithm>

namespace lexivox {
namespace {

// The reverse of Splice(): adds each tap to the frame that it came from.
void AddUnspliced(const RowMatrix& spliced, Eigen::Index spacing,
                  Eigen::Index run_length, RowMatrix* frames) {
  const Eigen::Index width = frames->cols();
  const Eigen::Index overlap = std::max<Eigen::Index>(run_length - spacing, 0);
  *frames += spliced.middleCols(width, width);
  for (Eigen::Index first = 0; overlap > 0 && first < frames->rows();
       first += run_length) {
    frames->middleRows(first, overlap) +=
        spliced.block(first + spacing, 0, overlap, width);
    frames->middleRows(first + spacing, overlap) +=
        spliced.block(first, 2 * width, overlap, width);
  }
}

}  // namespace

void Backpropagation::DropOut(RowMatrix* values) {
  Eigen::RowVectorXf gains(values->cols());
  for (Eigen::Index row = 0; row < values->rows(); ++row) {
    if (row % run_length_ == 0) {
      for (float& gain : gains)
        gain = dice_.Chance(dropout_) ? 0 : 1 / (1 - dropout_);
    }
    values->row(row).array() *= gains.array();
  }
}

void Backpropagation::Forward(const TrainedLayer& layer,
                              const RowMatrix& inputs, Activations* own) {
  const auto [kind, spacing] = layer.form;
  if (spacing > 0) Splice(inputs, spacing, run_length_, &own->spliced);
  own->outputs.resize(inputs.rows(), layer.weights.rows());
  for (auto row : own->outputs.rowwise()) row = AsRow(layer.biases);
  layer.forward.Multiply(spacing > 0 ? own->spliced : inputs, Outcome::kAdded,
                         own->outputs);
  if (kind == LayerKind::kLinear) return;
  // 1 where an output is positive, and otherwise 0, with no branch.
  constexpr float kSteepness = 1e20F;
  own->gates = (kSteepness * own->outputs).cwiseMax(0).cwiseMin(1);
  DropOut(&own->gates);
  own->outputs.array() *= own->gates.array();
  if (kind == LayerKind::kResidual) own->outputs += inputs;
}

void Backpropagation::Backward(const TrainedLayer& layer,
                               const RowMatrix& inputs, Activations* own,
                               DenseLayer* gradient, RowMatrix* input_errors) {
  const auto [kind, spacing] = layer.form;
  RowMatrix& errors = own->errors;
  if (input_errors != nullptr && kind == LayerKind::kResidual) {
    *input_errors = errors;
  } else if (input_errors != nullptr) {
    input_errors->setZero(inputs.rows(), inputs.cols());
  }
  if (kind != LayerKind::kLinear) errors.array() *= own->gates.array();

  // The outputs are spent, so their space serves for this.
  RowMatrix& transposed = own->outputs;
  transposed.resize(errors.cols(), errors.rows());
  constexpr Eigen::Index kRowsAtOnce = 16;
  for (Eigen::Index first = 0; first < errors.rows(); first += kRowsAtOnce) {
    const Eigen::Index count = std::min(kRowsAtOnce, errors.rows() - first);
    transposed.middleCols(first, count) =
        errors.middleRows(first, count).transpose();
  }
  gradient->biases.resize(layer.biases.size());
  for (Eigen::Index i = 0; i < transposed.rows(); ++i)
    gradient->biases[i] = transposed.row(i).sum();
  gradient->weights.resizeLike(layer.weights);
  factor_.Set(spacing > 0 ? own->spliced : inputs);
  factor_.Multiply(transposed, Outcome::kStored, gradient->weights);

  if (input_errors == nullptr) return;
  if (spacing == 0)
    return layer.backward.Multiply(errors, Outcome::kAdded, *input_errors);
  layer.backward.Multiply(errors, Outcome::kStored, own->spliced);
  AddUnspliced(own->spliced, spacing, run_length_, input_errors);
}

Loss Backpropagation::Run(const std::vector<TrainedLayer>& layers,
                          const Objective& objective, float dropout, Dice dice,
                          Examples* examples) {
  dropout_ = dropout;
  dice_ = dice;
  run_length_ = examples->run_length;
  activations_.resize(layers.size());
  gradients_.resize(layers.size());
  const auto inputs_of = [&](size_t layer) -> const RowMatrix& {
    return layer == 0 ? examples->inputs : activations_[layer - 1].outputs;
  };
  if (!learns_inputs_) DropOut(&examples->inputs);
  for (size_t i = 0; i < layers.size(); ++i)
    Forward(layers[i], inputs_of(i), &activations_[i]);
  Activations& last = activations_.back();
  last.errors.swap(last.outputs);
  const Loss loss = objective(*examples, &last.errors);
  RowMatrix* const input_errors = learns_inputs_ ? &input_errors_ : nullptr;
  for (size_t i = layers.size(); i-- > 0;)
    Backward(layers[i], inputs_of(i), &activations_[i], &gradients_[i],
             i == 0 ? input_errors : &activations_[i - 1].errors);
  return loss;
}

}  // namespace lexivox
