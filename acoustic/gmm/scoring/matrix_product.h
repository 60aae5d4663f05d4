#ifndef LEXIVOX_ACOUSTIC_GMM_SCORING_MATRIX_PRODUCT_H_
#define LEXIVOX_ACOUSTIC_GMM_SCORING_MATRIX_PRODUCT_H_

#include <Eigen/Core>

namespace lexivox {

// Eigen's products, as compiled for this processor's widest vectors.

using MatrixRef = Eigen::Ref<const Eigen::MatrixXf>;

Eigen::MatrixXf Product(const MatrixRef& a, const MatrixRef& b);
// a·bᵀ
Eigen::MatrixXf ProductWithTransposed(const MatrixRef& a, const MatrixRef& b);

}  // namespace lexivox

#endif  // LEXIVOX_ACOUSTIC_GMM_SCORING_MATRIX_PRODUCT_H_
