#ifndef LEXIVOX_ACOUSTIC_NEURAL_FLOAT_FACTOR_H_
#define LEXIVOX_ACOUSTIC_NEURAL_FLOAT_FACTOR_H_

#include "acoustic/neural/kernels.h"
#include "base/line_vector.h"

namespace lexivox {

// The right factor of products in floats, laid out for the kernel. Its columns
// come in multiples of kTileColumns.
class FloatFactor {
 public:
  void Set(Grid<const float> values);
  void SetTransposed(Grid<const float> values);

  void Multiply(Grid<const float> left, Outcome outcome, Grid<float> product,
                const NetworkKernel& kernel = BestNetworkKernel()) const {
    kernel.multiply_floats(left, panels_.data(), outcome, product);
  }
  const float* panels() const { return panels_.data(); }

 private:
  void Reserve(size_t size);

  LineVector<float> panels_;
};

}  // namespace lexivox

#endif  // LEXIVOX_ACOUSTIC_NEURAL_FLOAT_FACTOR_H_
