#ifndef LEXIVOX_TRAINING_SPEECH_TRAINING_SET_H_
#define LEXIVOX_TRAINING_SPEECH_TRAINING_SET_H_

#include <Eigen/Core>
#include <vector>

#include "acoustic/gmm/fmllr.h"
#include "frontend/features/frontend_config.h"
#include "graph/fst/labels.h"
#include "training/corpus/corpus_check.h"
#include "training/speech/scratch_file.h"
#include "training/speech/state_run.h"

namespace lexivox {

struct SpokenWord {
  uint32_t variant;
  int32_t start_frame;
};

// How a clip's words were said.
struct ClipAlignment {
  StateRuns runs;  // Empty if the text does not fit.
  std::vector<SpokenWord> words;
};

// Where a ClipAlignment is in the scratch file.
struct KeptAlignment {
  int64_t runs_place = 0;
  int64_t words_place = 0;
  uint32_t num_runs = 0;
  uint32_t num_words = 0;
};

// The cepstra of a clip as it was recorded, or of an altered copy of some of
// it.
struct Take {
  size_t clip = 0;
  size_t session = 0;
  int64_t place = 0;  // In the file.
  int32_t num_frames = 0;
  // The clip's frames [clip_begin, clip_end) are played at `speed`, from the
  // take's frame `start` on.
  int32_t clip_begin = 0;
  int32_t clip_end = 0;
  double speed = 1;
  double start = 0;
  StateRuns noises;                                 // Before and after those.
  std::vector<std::pair<int32_t, int32_t>> blanks;  // Digital silence.
  // Of the frames that a recognizer would count for the cepstral mean.
  Eigen::VectorXf sum;
  float num_counted = 0;
  Eigen::VectorXf mean;

  template <class Archive>
  void Serialize(Archive& archive) {
    archive(clip, session, place, num_frames, clip_begin, clip_end, speed,
            start, noises, blanks, sum, num_counted, mean);
  }
};

// The frames `first`, `first + step` and so on.
struct FrameSample {
  int32_t first = 0;
  int32_t step = 1;

  // The sample of that step which `draw` selects.
  static FrameSample Drawn(size_t draw, int32_t step) {
    return {static_cast<int32_t>(draw % step), step};
  }
  // How many of its frames lie before `frame`.
  int32_t CountBefore(int32_t frame) const {
    return (frame - first + step - 1) / step;
  }
};

// Features are a projection of a window of cepstra, and then perhaps a
// transform for each session.
struct FeatureSpace {
  Eigen::MatrixXf projection;
  std::vector<int64_t> transforms;  // Their places in the scratch file.
};

// The speech to train on. A session is a minute or so of one voice in one
// setting, as a recognizer adapts to.
struct TrainingSet {
  TrainingSet(std::vector<Clip> checked, const std::string& scratch_path)
      : clips(std::move(checked)),
        alignments(clips.size()),
        file(scratch_path) {}

  bool IsAligned(size_t clip) const { return alignments[clip].num_runs > 0; }
  ClipAlignment AlignmentOf(size_t clip) const;
  void SetAlignment(size_t clip, const ClipAlignment& alignment);
  FeatureTransform TransformOf(size_t session, const FeatureSpace& space) const;

  // The states of a take's frames, from its clip's alignment. They leave no
  // gap, and there are none if the clip has no alignment.
  StateRuns Runs(const Take& take) const;
  // For each frame of the sample, `bin_of` its state, or -1 for a frame that is
  // not to be trained on.
  template <class BinOf>
  std::vector<int32_t> Labels(const Take& take, FrameSample sample,
                              const BinOf& bin_of) const {
    std::vector<int32_t> labels(sample.CountBefore(take.num_frames), -1);
    const auto at = [&](int32_t frame) {
      return labels.begin() + sample.CountBefore(frame);
    };
    for (const StateRun& run : Runs(take)) {
      if (at(run.begin) != at(run.end))
        std::fill(at(run.begin), at(run.end), bin_of(run.state));
    }
    for (const auto& [begin, end] : take.blanks)
      std::fill(at(begin), at(end), -1);
    return labels;
  }

  // The normalized windows of `context` frames on each side, a column each.
  Eigen::MatrixXf Windows(const Take& take, int context,
                          FrameSample sample) const;
  Eigen::MatrixXf Features(const Take& take, const FeatureSpace& space,
                           FrameSample sample = {}) const;
  // The same, above those without the transform.
  Eigen::MatrixXf BothFeatures(const Take& take, const FeatureSpace& space,
                               FrameSample sample = {}) const;

  // The takes whose clips have an alignment.
  std::vector<const Take*> AlignedTakes() const;
  // The same, but it throws if there are none.
  std::vector<const Take*> RequireAlignedTakes() const;

  // All but the clips.
  template <class Archive>
  void Serialize(Archive& archive) {
    archive(mfcc, prior_mean, silence, alignments, takes, num_sessions, file);
  }

  MfccConfig mfcc;
  Eigen::VectorXf prior_mean;
  PhoneId silence = 0;
  std::vector<Clip> clips;
  std::vector<KeptAlignment> alignments;  // By clip.
  std::vector<Take> takes;  // The first are the clips as they were recorded.
  size_t num_sessions = 0;
  ScratchFile file;
};

int64_t CountFrames(const std::vector<const Take*>& takes);
// The step that samples about `wanted` of their frames, or all.
int32_t StepFor(const std::vector<const Take*>& takes, double wanted);

}  // namespace lexivox

#endif  // LEXIVOX_TRAINING_SPEECH_TRAINING_SET_H_
