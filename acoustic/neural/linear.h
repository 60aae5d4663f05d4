#ifndef LEXIVOX_ACOUSTIC_NEURAL_LINEAR_H_
#define LEXIVOX_ACOUSTIC_NEURAL_LINEAR_H_

#include "acoustic/neural/kernels.h"
#include "base/array.h"

namespace lexivox {

// A layer of 8-bit weights. Its inputs are rounded to 8 bits too, with a scale
// for each frame, so a frame's outputs depend on no other frame.
class Linear {
 public:
  Linear() = default;
  // `weights` has a row for each output. See kernels.h for the sizes.
  Linear(Grid<const float> weights, Span<float> biases);

  size_t num_outputs() const { return biases_.size(); }

  ByteWeights weights() const {
    return {words_.data(), scales_.data(), sums_.data(), biases_.data()};
  }

  void Apply(const ByteInputs& inputs, Outcome outcome,
             Grid<float> outputs) const {
    BestNetworkKernel().multiply_bytes(inputs, weights(), outcome, outputs);
  }
  void Apply(Grid<const float> inputs, Outcome outcome, Grid<float> outputs,
             ByteRows* scratch) const {
    scratch->Round(inputs);
    Apply(scratch->From(0), outcome, outputs);
  }

  template <class Archive>
  void Serialize(Archive& archive) {
    archive(words_, scales_, sums_, biases_);
  }

 private:
  Array<int32_t> words_;
  Array<float> scales_;
  Array<float> sums_;
  Array<float> biases_;
};

}  // namespace lexivox

#endif  // LEXIVOX_ACOUSTIC_NEURAL_LINEAR_H_
