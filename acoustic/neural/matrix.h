#ifndef LEXIVOX_ACOUSTIC_NEURAL_MATRIX_H_
#define LEXIVOX_ACOUSTIC_NEURAL_MATRIX_H_

#include <Eigen/Core>

#include "base/array.h"

namespace lexivox {

// What a network's layers pass on: a row for each frame.
using RowMatrix =
    Eigen::Matrix<float, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;

inline Eigen::Map<const Eigen::RowVectorXf> AsRow(Span<float> values) {
  return {values.data(), static_cast<Eigen::Index>(values.size())};
}

}  // namespace lexivox

#endif  // LEXIVOX_ACOUSTIC_NEURAL_MATRIX_H_
