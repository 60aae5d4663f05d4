#include "training/networks/training_factor.h"

#include <algorithm>

namespace lexivox {
namespace {

Grid<const float> RowsOf(Grid<const float> values, size_t first, size_t count) {
  return {values.row(first), count, values.num_columns, values.stride};
}

// It never shrinks, as a new block would have to be paged in.
Grid<float> Shaped(size_t num_rows, size_t num_columns, RowMatrix* space) {
  if (static_cast<size_t>(space->size()) < num_rows * num_columns)
    space->resize(static_cast<Eigen::Index>(num_rows),
                  static_cast<Eigen::Index>(num_columns));
  return {space->data(), num_rows, num_columns, num_columns};
}

Grid<const float> Paired(Grid<const float> firsts, const float* seconds,
                         RowMatrix* space) {
  const Grid<float> pairs = Shaped(firsts.num_rows, firsts.num_columns, space);
  BestNetworkKernel().pair_up(
      firsts, {seconds, firsts.num_rows, firsts.num_columns, firsts.stride},
      pairs);
  return {pairs.data, pairs.num_rows, pairs.num_columns, pairs.stride};
}

Grid<const float> PairedColumns(Grid<const float> values, RowMatrix* space) {
  values.num_columns /= 2;
  return Paired(values, values.data + values.num_columns, space);
}

}  // namespace

void TrainingFactor::Set(Grid<const float> values) {
  const size_t half = values.num_rows / 2;
  words_.Set(is_paired_
                 ? Paired(RowsOf(values, 0, half), values.row(half), &scratch_)
                 : values);
}

void TrainingFactor::SetTransposed(Grid<const float> values) {
  words_.SetTransposed(is_paired_ ? PairedColumns(values, &scratch_) : values);
}

void TrainingFactor::Multiply(Grid<const float> left, Outcome outcome,
                              Grid<float> product) const {
  if (!is_paired_) return words_.Multiply(left, outcome, product);
  // Few enough for their pairs to stay cached.
  constexpr size_t kRowsAtOnce = 120;
  RowMatrix space;
  for (size_t first = 0; first < left.num_rows; first += kRowsAtOnce) {
    const size_t count = std::min(kRowsAtOnce, left.num_rows - first);
    BestNetworkKernel().multiply_pairs(
        PairedColumns(RowsOf(left, first, count), &space), words_.panels(),
        outcome,
        {product.row(first), count, product.num_columns, product.stride});
  }
}

}  // namespace lexivox
