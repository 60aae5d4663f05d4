#include "acoustic/ctc/score_matrix.h"

#include <Eigen/Core>
#include <algorithm>
#include <cmath>
#include <cstring>
#include <limits>

#include "base/error.h"

namespace lexivox {
namespace {

template <class Number>
void ConvertScores(const ScoreMatrix& matrix, size_t first, size_t end,
                   float* out) {
  const size_t frame_step = matrix.is_by_label ? 1 : matrix.num_labels;
  const size_t label_step = matrix.is_by_label ? matrix.num_frames : 1;
  for (size_t frame = first; frame < end; ++frame) {
    for (size_t label = 0; label < matrix.num_labels; ++label) {
      Number number;
      auto* const bytes = reinterpret_cast<char*>(&number);
      std::memcpy(bytes,
                  matrix.data + sizeof(Number) *
                                    (frame * frame_step + label * label_step),
                  sizeof(Number));
      if (matrix.swaps_bytes) std::reverse(bytes, bytes + sizeof(Number));
      *out++ = static_cast<float>(number);
    }
  }
}

void CheckScoreShape(const ScoreMatrix& matrix, const LabelSet& labels,
                     const std::string& name) {
  if (matrix.num_labels == labels.size()) return;
  if (matrix.num_frames == labels.size())
    Fail(
        "{}: has {} rows and {} columns, so it seems to be transposed; give a "
        "row for each frame and a column for each of the {} labels",
        name, matrix.num_frames, matrix.num_labels, labels.size());
  if (labels.adds_blank() && matrix.num_labels + 1 == labels.size())
    Fail(
        "{}: has {} columns, one for each label of {}, but none of those is "
        "named as a blank; say which column is the blank",
        name, matrix.num_labels, labels.source());
  if (!labels.adds_blank() && matrix.num_labels == labels.size() + 1)
    Fail(
        "{}: has {} columns, one more than {} has labels; if the last is the "
        "blank, give the blank as {}",
        name, matrix.num_labels, labels.source(), labels.size());
  Fail(
      "{}: has {} columns, but {} has {} labels{}; give the labels of the "
      "model that made the scores, with any that were added",
      name, matrix.num_labels, labels.source(), labels.size(),
      labels.adds_blank() ? ", with a blank after the last" : "");
}

}  // namespace

size_t ScoreMatrix::ReadBlock(size_t first, size_t end,
                              std::vector<float>* rows) const {
  constexpr size_t kScoresInBlock = size_t{1} << 14;
  end = std::clamp(end, first, first + 1 + kScoresInBlock / num_labels);
  rows->resize((end - first) * num_labels);
  const auto convert = bytes_of_number == sizeof(double) ? ConvertScores<double>
                       : bytes_of_number == sizeof(float)
                           ? ConvertScores<float>
                           : ConvertScores<Eigen::half>;
  convert(*this, first, end, rows->data());
  return end - first;
}

void ScoreMatrix::Check(const LabelSet& labels, const std::string& name,
                        size_t first_frame) const {
  // Of a sum of probabilities that were rounded to 16 bits.
  constexpr float kSumTolerance = 0.02F;
  CheckScoreShape(*this, labels, name);
  bool are_probabilities = num_frames > 0;
  std::vector<float> rows;
  for (size_t frame = 0; frame < num_frames;) {
    const size_t count = ReadBlock(frame, num_frames, &rows);
    for (size_t i = 0; i < count; ++i, ++frame) {
      const Eigen::Map<const Eigen::ArrayXf> row(&rows[i * num_labels],
                                                 num_labels);
      const float most = row.maxCoeff<Eigen::PropagateNaN>();
      if (!std::isfinite(most))
        Fail("{}: frame {} has {}; check the model that made the scores", name,
             first_frame + frame,
             std::isnan(most) ? "a NaN"
             : most > 0       ? "an infinite score"
                              : "no score above minus infinity");
      are_probabilities = are_probabilities && row.minCoeff() >= 0 &&
                          std::abs(row.sum() - 1) < kSumTolerance;
    }
  }
  if (are_probabilities)
    Fail(
        "{}: holds probabilities, as each frame sums to 1; give their "
        "logarithms, or the logits",
        name);
}

}  // namespace lexivox
