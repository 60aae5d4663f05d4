#ifndef LEXIVOX_ACOUSTIC_NEURAL_DENSE_LAYER_H_
#define LEXIVOX_ACOUSTIC_NEURAL_DENSE_LAYER_H_

#include <cstdint>
#include <vector>

#include "acoustic/neural/matrix.h"

namespace lexivox {

enum class LayerKind : uint32_t {
  kLinear,
  kRectified,  // Negative outputs become 0.
  kResidual,   // The same, and then the input is added.
};

// How a layer meets its inputs.
struct LayerForm {
  // Unless `spacing` is 0, it sees three frames: its own, and those that far
  // before and after.
  uint32_t num_taps() const { return spacing == 0 ? 1 : 3; }

  LayerKind kind = LayerKind::kLinear;
  uint32_t spacing = 0;
};

// A layer of one of our own networks, as it is trained and stored.
struct DenseLayer {
  template <class Archive>
  void Serialize(Archive& archive) {
    archive(form, weights, biases);
  }

  LayerForm form;
  RowMatrix weights;  // A row for each output, with the earliest tap first.
  std::vector<float> biases;
};

// Puts each row between those `spacing` before and after it. The rows are runs
// of `run_length` frames, beyond whose ends lie zeros.
void Splice(const RowMatrix& frames, Eigen::Index spacing,
            Eigen::Index run_length, RowMatrix* spliced);

}  // namespace lexivox

#endif  // LEXIVOX_ACOUSTIC_NEURAL_DENSE_LAYER_H_
