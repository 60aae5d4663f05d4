#include "training/networks/objective.h"

#include <cmath>

#include "acoustic/neural/kernels.h"

namespace lexivox {

void Softmax(size_t num_classes, RowMatrix* scores) {
  auto filling = scores->rightCols(scores->cols() - num_classes);
  filling.setConstant(-HUGE_VALF);
  BestNetworkKernel().softmax_rows(*scores);
  filling.setZero();
}

Objective CrossEntropy(size_t num_classes) {
  return [num_classes](const Examples& examples, RowMatrix* scores) {
    Softmax(num_classes, scores);
    Loss loss;
    for (Eigen::Index frame = 0; frame < scores->rows(); ++frame) {
      auto chances = scores->row(frame);
      if (examples.classes[frame] == kNoClass) {
        chances.setZero();
        continue;
      }
      float& own = chances[examples.classes[frame]];
      loss.Add({-std::log(own), own == chances.maxCoeff() ? 1.0 : 0.0, 1});
      own -= 1;
    }
    return loss;
  };
}

}  // namespace lexivox
