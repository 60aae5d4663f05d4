#include <Eigen/Core>

#include "acoustic/gmm/scoring/kernel_parts.h"

namespace lexivox {
namespace LEXIVOX_ISA {
namespace {

using StridedMatrix =
    Eigen::Map<const Eigen::MatrixXf, 0, Eigen::OuterStride<>>;

StridedMatrix MapView(MatrixView view) {
  return {view.data, view.num_rows, view.num_columns,
          Eigen::OuterStride<>(view.stride)};
}

}  // namespace

void Multiply(MatrixView a, MatrixView b, float* product) {
  Eigen::Map<Eigen::MatrixXf>(product, a.num_rows, b.num_columns).noalias() =
      MapView(a) * MapView(b);
}

void MultiplyTransposed(MatrixView a, MatrixView b, float* product) {
  Eigen::Map<Eigen::MatrixXf>(product, a.num_rows, b.num_rows).noalias() =
      MapView(a) * MapView(b).transpose();
}

}  // namespace LEXIVOX_ISA
}  // namespace lexivox
