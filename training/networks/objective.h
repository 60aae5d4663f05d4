#ifndef LEXIVOX_TRAINING_NETWORKS_OBJECTIVE_H_
#define LEXIVOX_TRAINING_NETWORKS_OBJECTIVE_H_

#include <cstdint>
#include <functional>
#include <vector>

#include "acoustic/neural/matrix.h"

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

  double nats = 0;
  double num_right = 0;
  double num_frames = 0;
};

// Turns a network's scores of the examples into the gradient of a loss by them.
using Objective = std::function<Loss(const Examples&, RowMatrix* scores)>;

// Makes each row's scores chances. Those from `num_classes` on only fill a
// tile, and become 0.
void Softmax(size_t num_classes, RowMatrix* scores);

// Of each frame's softmax with its class.
Objective CrossEntropy(size_t num_classes);

}  // namespace lexivox

#endif  // LEXIVOX_TRAINING_NETWORKS_OBJECTIVE_H_
