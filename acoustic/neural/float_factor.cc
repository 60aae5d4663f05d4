#include "acoustic/neural/float_factor.h"

#include <algorithm>
#include <cstring>

namespace lexivox {

// It never shrinks, as growing again would fill it with zeros.
void FloatFactor::Reserve(size_t size) {
  panels_.resize(std::max(panels_.size(), size));
}

void FloatFactor::Set(Grid<const float> values) {
  // A few rows at a time, so that both sides are met in runs of cache lines.
  constexpr size_t kRowsAtOnce = 8;
  Reserve(values.num_rows * values.num_columns);
  for (size_t first = 0; first < values.num_rows; first += kRowsAtOnce) {
    const size_t end = std::min(first + kRowsAtOnce, values.num_rows);
    for (size_t column = 0; column < values.num_columns;
         column += kPanelColumns) {
      for (size_t row = first; row < end; ++row)
        std::memcpy(&panels_[PlaceInPanels(column, row, values.num_rows)],
                    values.row(row) + column, kPanelColumns * sizeof(float));
    }
  }
}

void FloatFactor::SetTransposed(Grid<const float> values) {
  Reserve(values.num_rows * values.num_columns);
  for (size_t row = 0; row < values.num_rows; ++row) {
    float* const column = &panels_[PlaceInPanels(row, 0, values.num_columns)];
    const float* const from = values.row(row);
    for (size_t i = 0; i < values.num_columns; ++i)
      column[i * kPanelColumns] = from[i];
  }
}

}  // namespace lexivox
