#ifndef LEXIVOX_TRAINING_HEAD_FRAME_STORE_H_
#define LEXIVOX_TRAINING_HEAD_FRAME_STORE_H_

#include <functional>
#include <vector>

#include "training/networks/objective.h"
#include "training/speech/scratch_file.h"

namespace lexivox {

// A head's inputs and their classes, as one long row of frames on disk. An
// input takes a byte, so an hour of Whisper's base encoder takes 185 MB.
class FrameStore {
 public:
  struct Piece {
    int64_t inputs_place = 0;
    int64_t classes_place = 0;
    int64_t num_frames = 0;
  };

  explicit FrameStore(ScratchFile* file) : file_(file) {}

  // From any thread. The inputs are standardized.
  Piece Write(const RowMatrix& inputs, Span<int32_t> classes) const;
  // Puts it at the end of the row.
  void Append(const Piece& piece);

  int64_t num_frames() const { return ends_.empty() ? 0 : ends_.back(); }
  // Shows each piece's classes.
  void ForEachPiece(const std::function<void(Span<int32_t>)>& use) const;
  // Fills examples' rows from `row` on with a run. The last frame is followed
  // by the first.
  void ReadRun(int64_t first_frame, Eigen::Index row, Examples* examples) const;

  template <class Archive>
  void Serialize(Archive& archive) {
    archive(pieces_, ends_);
  }

 private:
  ScratchFile* file_;
  std::vector<Piece> pieces_;
  std::vector<int64_t> ends_;
};

}  // namespace lexivox

#endif  // LEXIVOX_TRAINING_HEAD_FRAME_STORE_H_
