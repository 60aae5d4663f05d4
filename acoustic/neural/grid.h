#ifndef LEXIVOX_ACOUSTIC_NEURAL_GRID_H_
#define LEXIVOX_ACOUSTIC_NEURAL_GRID_H_

#include <cstddef>
#include <utility>

namespace lexivox {

// A view of rows of numbers, as a rule one row for each frame. Rows may
// overlap, which makes a convolution a plain product.
template <class T>
struct Grid {
  Grid(T* first, size_t rows, size_t columns, size_t row_stride)
      : data(first), num_rows(rows), num_columns(columns), stride(row_stride) {}
  // Of a row-major Eigen matrix or a block of one.
  template <class Rows, class = decltype(std::declval<Rows>().outerStride())>
  Grid(Rows&& rows)  // NOLINT(bugprone-forwarding-reference-overload): Eigen's
      : Grid(rows.data(), rows.rows(), rows.cols(), rows.outerStride()) {}

  T* row(size_t index) const { return data + index * stride; }

  T* data;
  size_t num_rows;
  size_t num_columns;
  size_t stride;
};

}  // namespace lexivox

#endif  // LEXIVOX_ACOUSTIC_NEURAL_GRID_H_
