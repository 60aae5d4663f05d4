#ifndef LEXIVOX_TRAINING_NETWORKS_BACKPROPAGATION_H_
#define LEXIVOX_TRAINING_NETWORKS_BACKPROPAGATION_H_

#include <utility>
#include <vector>

#include "acoustic/neural/dense_layer.h"
#include "training/dice.h"
#include "training/networks/objective.h"
#include "training/networks/training_factor.h"

namespace lexivox {

// A layer, with its weights laid out for the products of both directions.
struct TrainedLayer : DenseLayer {
  TrainedLayer() = default;
  TrainedLayer(DenseLayer layer, Precision precision)
      : DenseLayer(std::move(layer)), forward(precision), backward(precision) {
    Pack();
  }

  // After the weights have changed.
  void Pack() {
    forward.SetTransposed(weights);
    backward.Set(weights);
  }

  TrainingFactor forward;
  TrainingFactor backward;
};

// Finds the gradient of an objective by a network's weights. It holds scratch
// space, so each thread needs its own.
class Backpropagation {
 public:
  explicit Backpropagation(Precision precision = Precision::kCoarse)
      : factor_(precision) {}

  // In kCoarse, the frames come in a multiple of kTileColumns. In each run, the
  // share `dropout` of the inputs and of the rectified outputs is left out.
  Loss Run(const std::vector<TrainedLayer>& layers, const Objective& objective,
           float dropout, Dice dice, Examples* examples);

  // From now on it also finds the gradient by the inputs, which then get no
  // dropout.
  void LearnInputs() { learns_inputs_ = true; }
  const RowMatrix& input_errors() const { return input_errors_; }

  // Of the last run's summed loss, in the shape of the layers.
  const std::vector<DenseLayer>& gradients() const { return gradients_; }

 private:
  struct Activations {
    RowMatrix spliced;
    RowMatrix gates;  // What the linear outputs were multiplied by.
    RowMatrix outputs;
    RowMatrix errors;  // The gradient by the outputs.
  };

  void Forward(const TrainedLayer& layer, const RowMatrix& inputs,
               Activations* own);
  void Backward(const TrainedLayer& layer, const RowMatrix& inputs,
                Activations* own, DenseLayer* gradient,
                RowMatrix* input_errors);
  // Multiplies each column of each run by 0, or by what makes up for that.
  void DropOut(RowMatrix* values);

  bool learns_inputs_ = false;
  RowMatrix input_errors_;
  float dropout_ = 0;
  Dice dice_{0};
  Eigen::Index run_length_ = 0;
  std::vector<Activations> activations_;
  std::vector<DenseLayer> gradients_;
  TrainingFactor factor_;
};

}  // namespace lexivox

#endif  // LEXIVOX_TRAINING_NETWORKS_BACKPROPAGATION_H_
