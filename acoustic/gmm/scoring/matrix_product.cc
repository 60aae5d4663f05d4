#include "acoustic/gmm/scoring/matrix_product.h"

#include "acoustic/gmm/scoring/scoring_kernel.h"

namespace lexivox {
namespace {

const Kernel& FastestKernel() {
  static const Kernel kKernel = AvailableKernels().front();
  return kKernel;
}

MatrixView ViewOf(const MatrixRef& matrix) {
  return {matrix.data(), matrix.rows(), matrix.cols(), matrix.outerStride()};
}

}  // namespace

Eigen::MatrixXf Product(const MatrixRef& a, const MatrixRef& b) {
  Eigen::MatrixXf product(a.rows(), b.cols());
  FastestKernel().multiply(ViewOf(a), ViewOf(b), product.data());
  return product;
}

Eigen::MatrixXf ProductWithTransposed(const MatrixRef& a, const MatrixRef& b) {
  Eigen::MatrixXf product(a.rows(), b.rows());
  FastestKernel().multiply_transposed(ViewOf(a), ViewOf(b), product.data());
  return product;
}

}  // namespace lexivox
