#include "training/networks/network_trainer.h"

#include <algorithm>
#include <cmath>

#include "base/parallel.h"

namespace lexivox {
namespace {

constexpr float kMostRate = 0.002F;
constexpr double kWarmingShare = 0.03;
constexpr float kWeightDecay = 0.1F;
constexpr float kMeanMemory = 0.9F;
constexpr float kSquareMemory = 0.99F;
constexpr float kDropout = 0.1F;

// The biases come after the last row of weights.
template <class Layer>
auto RowOf(Layer& layer, Eigen::Index row) {
  using Array = std::conditional_t<std::is_const_v<Layer>, const Eigen::ArrayXf,
                                   Eigen::ArrayXf>;
  auto& weights = layer.weights;
  return row < weights.rows()
             ? Eigen::Map<Array>(weights.row(row).data(), weights.cols())
             : Eigen::Map<Array>(layer.biases.data(), weights.rows());
}

}  // namespace

DenseLayer RandomLayer(LayerForm form, size_t num_inputs, size_t num_outputs,
                       Dice* dice) {
  DenseLayer layer{form, RowMatrix(num_outputs, form.num_taps() * num_inputs),
                   std::vector<float>(num_outputs)};
  const float most = std::sqrt(1.5F / static_cast<float>(layer.weights.cols()));
  for (float& weight : layer.weights.reshaped())
    weight = dice->Between(-most, most);
  return layer;
}

NetworkTrainer::NetworkTrainer(const std::vector<DenseLayer>& layers)
    : means_(layers) {
  for (const DenseLayer& layer : layers)
    layers_.emplace_back(layer, Precision::kCoarse);
  for (DenseLayer& mean : means_) {
    mean.weights.setZero();
    mean.biases.assign(mean.biases.size(), 0);
  }
  squares_ = means_;
}

void NetworkTrainer::Update(size_t layer, float rate, float num_frames) {
  // It also keeps the averages from fading into slow subnormal numbers.
  constexpr float kLeastGradient = 1e-9F;
  const auto num_steps = static_cast<float>(num_steps_);
  // The averages start from 0, and this makes up for it.
  const float step = rate * std::sqrt(1 - std::pow(kSquareMemory, num_steps)) /
                     (1 - std::pow(kMeanMemory, num_steps));
  const Eigen::Index num_rows = layers_[layer].weights.rows();
  Eigen::ArrayXf gradient;
  for (Eigen::Index row = 0; row <= num_rows; ++row) {
    auto values = RowOf(layers_[layer], row);
    auto mean = RowOf(means_[layer], row);
    auto square = RowOf(squares_[layer], row);
    gradient.setConstant(values.size(), kLeastGradient * kLeastGradient);
    for (const Part& part : parts_)
      gradient += RowOf(part.pass.gradients()[layer], row) * (1 / num_frames);
    mean = kMeanMemory * mean + (1 - kMeanMemory) * gradient;
    square = kSquareMemory * square +
             (1 - kSquareMemory) * (gradient.abs() + kLeastGradient).square();
    const float kept = row < num_rows ? 1 - rate * kWeightDecay : 1;
    values = kept * values - step * mean / square.sqrt();
  }
  layers_[layer].Pack();
}

Loss NetworkTrainer::Step(const Loader& load, double progress,
                          size_t num_threads) {
  ++num_steps_;
  ParallelFor(kNumParts, num_threads, [&](size_t index) {
    Part& part = parts_[index];
    const Objective objective = load(index, &part.examples);
    part.loss = part.pass.Run(layers_, objective, kDropout,
                              Dice(num_steps_, index), &part.examples);
  });
  Loss loss;
  for (const Part& part : parts_) loss.Add(part.loss);
  if (loss.num_frames == 0) return loss;
  const double share = std::min(progress / kWarmingShare, 1 - progress);
  ParallelFor(layers_.size(), num_threads, [&](size_t layer) {
    Update(layer, step_scale_ * kMostRate * static_cast<float>(share),
           static_cast<float>(loss.num_frames));
  });
  return loss;
}

}  // namespace lexivox
