#ifndef LEXIVOX_TRAINING_NETWORKS_NETWORK_TRAINER_H_
#define LEXIVOX_TRAINING_NETWORKS_NETWORK_TRAINER_H_

#include <functional>
#include <vector>

#include "training/networks/backpropagation.h"

namespace lexivox {

// A layer with random weights that keep the size of its inputs.
DenseLayer RandomLayer(LayerForm form, size_t num_inputs, size_t num_outputs,
                       Dice* dice);

// Trains a classifier by AdamW (Loshchilov and Hutter, 2019). A step's examples
// come in kNumParts parts whatever the number of threads, so the result does
// not depend on that.
class NetworkTrainer {
 public:
  static constexpr size_t kNumParts = 4;
  // Fills one part, and says how to judge it. It is called from any thread.
  using Loader = std::function<Objective(size_t part, Examples* examples)>;

  NetworkTrainer() = default;
  explicit NetworkTrainer(const std::vector<DenseLayer>& layers);

  // `progress` runs from 0 to 1 over the whole training, and sets the size of
  // the step. Returns the loss before it.
  Loss Step(const Loader& load, double progress, size_t num_threads);
  // Makes every step that much smaller. A checkpoint does not hold it.
  void ScaleSteps(float scale) { step_scale_ = scale; }
  // See Backpropagation::LearnInputs().
  void LearnInputs() {
    for (Part& part : parts_) part.pass.LearnInputs();
  }
  const RowMatrix& input_errors(size_t part) const {
    return parts_[part].pass.input_errors();
  }
  std::vector<DenseLayer> Layers() const {
    return {layers_.begin(), layers_.end()};
  }

  template <class Archive>
  void Serialize(Archive& archive) {
    archive(layers_, means_, squares_, num_steps_);
    for (TrainedLayer& layer : layers_) layer.Pack();
  }

 private:
  struct Part {
    Examples examples;
    Backpropagation pass;
    Loss loss;
  };

  void Update(size_t layer, float rate, float num_frames);

  std::vector<TrainedLayer> layers_;
  // Running averages of the gradients, and of their squares.
  std::vector<DenseLayer> means_;
  std::vector<DenseLayer> squares_;
  size_t num_steps_ = 0;
  float step_scale_ = 1;
  std::vector<Part> parts_{kNumParts};
};

}  // namespace lexivox

#endif  // LEXIVOX_TRAINING_NETWORKS_NETWORK_TRAINER_H_
