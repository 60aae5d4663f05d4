#include "decoder/api/scores_access.h"

namespace lexivox {

ScoreMatrix ScoresAccess::MatrixOf(const Scores& scores) {
  return {static_cast<const char*>(scores.data_), scores.bytes_of_number_,
          scores.num_frames_, scores.num_labels_};
}

void ScoresAccess::Check(const Scores& scores, const ModelSources& sources,
                         size_t* num_frames) {
  if (sources.acoustic().scores_per_frame() == 0)
    Fail("the model takes audio, not scores; give its options labels");
  MatrixOf(scores).Check(*sources.acoustic().topology.labels, "the matrix",
                         *num_frames);
  *num_frames += scores.num_frames_;
}

void ScoresAccess::ForEachBlock(const Scores& scores,
                                const ModelSources& sources,
                                const std::function<void(Span<float>)>& use) {
  const ScoreMatrix matrix = MatrixOf(scores);
  std::vector<float> rows;
  for (size_t frame = 0; frame < matrix.num_frames;) {
    sources.CheckInterrupt();
    frame += matrix.ReadBlock(frame, matrix.num_frames, &rows);
    use(rows);
  }
}

}  // namespace lexivox
