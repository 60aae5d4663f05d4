#include "tools/batch/recording_opener.h"

#include "acoustic/acoustic_model.h"
#include "acoustic/ctc/npy_file.h"
#include "base/file.h"
#include "base/text_reader.h"

namespace lexivox {

AudioSource* RecordingOpener::Open(const Recording& recording) {
  if (!recording.refusal.empty()) throw Error(recording.refusal);
  if (model_.scores_per_frame() > 0) {
    whole_ = OpenScoreFile(recording.path, model_.topology,
                           recording.excerpt.value_or(Excerpt()));
    return whole_.get();
  }
  if (!recording.excerpt) {
    whole_ = OpenRecording(recording.path, options_, warn_);
    return whole_.get();
  }
  const bool is_same_file = excerpts_ && recording.path == path_of_excerpts_;
  if (!is_same_file || !excerpts_->CanReach(*recording.excerpt)) {
    if (is_same_file && !IsRegularFile(recording.path))
      Fail(
          "{}: is a pipe, which cannot go back to {}; sort the segments by "
          "time",
          InputName(recording.path), Quote(recording.id));
    excerpts_ = std::make_unique<ExcerptReader>(
        OpenRecording(recording.path, options_, warn_), warn_);
    path_of_excerpts_ = recording.path;
  }
  excerpts_->MoveTo(*recording.excerpt,
                    fmt::format("{}: segment {}", InputName(recording.path),
                                Quote(recording.id)));
  return excerpts_.get();
}

double RecordingOpener::SecondsOf(const std::string& path) {
  try {
    if (model_.scores_per_frame() > 0) {
      const auto source = OpenScoreFile(path, model_.topology);
      size_t count = 0;
      for (std::vector<float> rows; source->ReadFrames(&rows);)
        count += rows.size();
      return model_.SecondsIn(count, kRateOfScores);
    }
    if (excerpts_ && path == path_of_excerpts_)
      return excerpts_->SecondsInAll();
    return ExcerptReader(OpenRecording(path, options_, IgnoreWarning),
                         IgnoreWarning)
        .SecondsInAll();
  } catch (const Error&) {
    return 0;
  }
}

}  // namespace lexivox
