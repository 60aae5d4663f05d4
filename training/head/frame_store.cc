#include "training/head/frame_store.h"

#include <algorithm>

namespace lexivox {
namespace {

// A byte then reaches six standard deviations.
constexpr float kStepsInDeviation = 21;

using ByteMatrix =
    Eigen::Matrix<int8_t, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;

}  // namespace

FrameStore::Piece FrameStore::Write(const RowMatrix& inputs,
                                    Span<int32_t> classes) const {
  const RowMatrix steps =
      (kStepsInDeviation * inputs.array()).rint().max(-INT8_MAX).min(INT8_MAX);
  const ByteMatrix bytes = steps.cast<int8_t>();
  return {file_->Append(bytes.data(), bytes.size()),
          file_->Append(classes.data(), classes.size()), inputs.rows()};
}

void FrameStore::Append(const Piece& piece) {
  if (piece.num_frames == 0) return;
  ends_.push_back(num_frames() + piece.num_frames);
  pieces_.push_back(piece);
}

void FrameStore::ForEachPiece(
    const std::function<void(Span<int32_t>)>& use) const {
  for (const Piece& piece : pieces_) {
    std::vector<int32_t> classes(piece.num_frames);
    file_->Read(piece.classes_place, classes.size(), classes.data());
    use(classes);
  }
}

void FrameStore::ReadRun(int64_t first_frame, Eigen::Index row,
                         Examples* examples) const {
  const Eigen::Index width = examples->inputs.cols();
  ByteMatrix bytes(examples->run_length, width);
  for (int64_t done = 0, count = 0; done < bytes.rows(); done += count) {
    const int64_t frame = (first_frame + done) % num_frames();
    const size_t index =
        std::upper_bound(ends_.begin(), ends_.end(), frame) - ends_.begin();
    const Piece& piece = pieces_[index];
    const int64_t offset = frame - (ends_[index] - piece.num_frames);
    count = std::min(bytes.rows() - done, piece.num_frames - offset);
    file_->Read(piece.inputs_place + offset * width, count * width,
                bytes.row(done).data());
    file_->Read(piece.classes_place + offset * int64_t{sizeof(int32_t)}, count,
                &examples->classes[row + done]);
  }
  examples->inputs.middleRows(row, bytes.rows()) =
      bytes.cast<float>() * (1 / kStepsInDeviation);
}

}  // namespace lexivox
