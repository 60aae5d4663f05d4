#ifndef LEXIVOX_TRAINING_NETWORKS_BACKPROPAGATION_H_
#define LEXIVOX_TRAINING_NETWORKS_BACKPROPAGATION_H_

#include <vector>

#include "acoustic/neural/dense_layer.h"
#include "acoustic/neural/float_factor.h"
#include "training/dice.h"

namespace lexivox {

inline constexpr int32_t kNoClass = -1;

// Frames to learn from, as runs of equal length.
struct Examples {
  RowMatrix inputs;
  std::vector<int32_t> classes;  // By frame; kNoClass for mere context.
  Eigen::Index run_length = 0;
};

// Summed over the frames that have a class.
struct Loss {
  void Add(const Loss& other) {
    nats += other.nats;
    num_right += other.num_right;
    num_frames += other.num_frames;
  }

  double nats = 0;  // The cross-entropy.
  double num_right = 0;
  double num_frames = 0;
};

// A layer, with its weights laid out for the products of both directions.
struct TrainedLayer : DenseLayer {
  // After the weights have changed.
  void Pack() {
    forward.SetTransposed(weights);
    backward.Set(weights);
  }

  FloatFactor forward;
  FloatFactor backward;
};

// Finds the gradient of the cross-entropy of a network that ends in a softmax.
// It holds scratch space, so each thread needs its own.
class Backpropagation {
 public:
  // Outputs from `num_classes` on only fill a tile. In each run, the share
  // `dropout` of the inputs and of the rectified outputs is left out.
  Loss Run(const std::vector<TrainedLayer>& layers, size_t num_classes,
           float dropout, Dice dice, Examples* examples);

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

  float dropout_ = 0;
  Dice dice_{0};
  Eigen::Index run_length_ = 0;
  std::vector<Activations> activations_;
  std::vector<DenseLayer> gradients_;
  FloatFactor factor_;
};

}  // namespace lexivox

#endif  // LEXIVOX_TRAINING_NETWORKS_BACKPROPAGATION_H_
