#include "acoustic/neural/attention.h"

#include <algorithm>

namespace lexivox {

void Attention::Apply(const RowMatrix& inputs, Eigen::Index head_width,
                      RowMatrix* outputs) {
  // Few enough for their weights to stay cached.
  constexpr Eigen::Index kQueriesAtOnce = 48;
  const Eigen::Index num_frames = outputs->rows();
  const Eigen::Index width = outputs->cols();
  weights_.resize(kQueriesAtOnce, inputs.rows());
  for (Eigen::Index head = 0; head < width; head += head_width) {
    keys_.SetTransposed(inputs.middleCols(width + head, head_width));
    values_.Set(inputs.middleCols(2 * width + head, head_width));
    for (Eigen::Index first = 0; first < num_frames; first += kQueriesAtOnce) {
      const Eigen::Index count = std::min(kQueriesAtOnce, num_frames - first);
      auto weights = weights_.topRows(count);
      keys_.Multiply(inputs.block(first, head, count, head_width),
                     Outcome::kStored, weights);
      weights.rightCols(inputs.rows() - num_frames).setConstant(-HUGE_VALF);
      BestNetworkKernel().softmax_rows(weights);
      values_.Multiply(weights, Outcome::kStored,
                       outputs->block(first, head, count, head_width));
    }
  }
}

}  // namespace lexivox
