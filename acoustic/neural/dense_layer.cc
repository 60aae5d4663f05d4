#include "acoustic/neural/dense_layer.h"

namespace lexivox {

void Splice(const RowMatrix& frames, Eigen::Index spacing,
            Eigen::Index run_length, RowMatrix* spliced) {
  const Eigen::Index width = frames.cols();
  spliced->resize(frames.rows(), 3 * width);
  for (Eigen::Index row = 0; row < frames.rows(); ++row) {
    for (Eigen::Index tap = 0; tap < 3; ++tap) {
      const Eigen::Index offset = (tap - 1) * spacing;
      const Eigen::Index place = row % run_length + offset;
      auto part = spliced->row(row).segment(tap * width, width);
      if (place >= 0 && place < run_length) {
        part = frames.row(row + offset);
      } else {
        part.setZero();
      }
    }
  }
}

}  // namespace lexivox
