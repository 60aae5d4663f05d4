#ifndef LEXIVOX_ACOUSTIC_NEURAL_ATTENTION_H_
#define LEXIVOX_ACOUSTIC_NEURAL_ATTENTION_H_

#include "acoustic/neural/float_factor.h"
#include "acoustic/neural/matrix.h"

namespace lexivox {

// Self-attention of every frame to every other. It
// holds only scratch space.
class Attention {
 public:
  // A row of `inputs` has a frame's scaled queries, its keys and its values.
  // Rows of zeros follow those of `outputs`, to a multiple of kTileColumns.
  void Apply(const RowMatrix& inputs, Eigen::Index head_width,
             RowMatrix* outputs);

 private:
  FloatFactor keys_;
  FloatFactor values_;
  RowMatrix weights_;
};

}  // namespace lexivox

#endif  // LEXIVOX_ACOUSTIC_NEURAL_ATTENTION_H_
