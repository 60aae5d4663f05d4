#include "training/speech/training_set.h"

#include <algorithm>
#include <cmath>

#include "acoustic/gmm/scoring/matrix_product.h"

namespace lexivox {
namespace {

// Quicker than ApplyTransform(), whose rounding must not depend on the block.
Eigen::MatrixXf Transformed(const FeatureTransform& transform,
                            const Eigen::MatrixXf& features) {
  Eigen::MatrixXf result =
      Product(transform.leftCols(transform.rows()), features);
  result.colwise() += transform.col(transform.rows());
  return result;
}

}  // namespace

ClipAlignment TrainingSet::AlignmentOf(size_t clip) const {
  const KeptAlignment& kept = alignments[clip];
  ClipAlignment alignment{StateRuns(kept.num_runs),
                          std::vector<SpokenWord>(kept.num_words)};
  file.Read(kept.runs_place, kept.num_runs, alignment.runs.data());
  file.Read(kept.words_place, kept.num_words, alignment.words.data());
  return alignment;
}

void TrainingSet::SetAlignment(size_t clip, const ClipAlignment& alignment) {
  const auto& [runs, words] = alignment;
  alignments[clip] = {file.Append(runs.data(), runs.size()),
                      file.Append(words.data(), words.size()),
                      static_cast<uint32_t>(runs.size()),
                      static_cast<uint32_t>(words.size())};
}

FeatureTransform TrainingSet::TransformOf(size_t session,
                                          const FeatureSpace& space) const {
  FeatureTransform transform = FeatureTransform::Identity(
      space.projection.rows(), space.projection.rows() + 1);
  if (!space.transforms.empty())
    file.Read(space.transforms[session], transform.size(), transform.data());
  return transform;
}

StateRuns TrainingSet::Runs(const Take& take) const {
  StateRuns runs;
  const StateRuns spoken = AlignmentOf(take.clip).runs;
  if (spoken.empty()) return runs;
  int32_t reached = 0;
  const auto extend = [&](ContextState state, int32_t end) {
    end = std::min(end, take.num_frames);
    if (end > reached)
      runs.push_back({state, std::exchange(reached, end), end});
  };
  const ContextState pause = FillerState(silence, silence, 1);
  const auto add_noise = [&](const StateRun& noise) {
    extend(pause, noise.begin);
    extend(noise.state, noise.end);
  };
  const auto frame_of = [&](int32_t clip_frame) {
    return static_cast<int32_t>(
        std::lround(take.start + (clip_frame - take.clip_begin) / take.speed));
  };
  auto noise = take.noises.begin();
  for (; noise != take.noises.end() && noise->begin < take.start; ++noise)
    add_noise(*noise);
  extend(pause, frame_of(take.clip_begin));
  for (const StateRun& run : spoken) {
    if (run.end > take.clip_begin && run.begin < take.clip_end)
      extend(run.state, frame_of(std::min(run.end, take.clip_end)));
  }
  if (noise == take.noises.end() && !runs.empty() &&
      take.num_frames - reached <= 2) {
    runs.back().end = take.num_frames;  // Mere rounding is no pause.
    return runs;
  }
  std::for_each(noise, take.noises.end(), add_noise);
  extend(pause, take.num_frames);
  return runs;
}

Eigen::MatrixXf TrainingSet::Windows(const Take& take, int context,
                                     FrameSample sample) const {
  const Eigen::Index size = mfcc.num_cepstra;
  Eigen::MatrixXf cepstra(size, take.num_frames + 2 * context);
  file.Read(take.place, size * take.num_frames, cepstra.col(context).data());
  for (int i = 0; i < context; ++i) {
    cepstra.col(i) = cepstra.col(context);
    cepstra.col(context + take.num_frames + i) =
        cepstra.col(context + take.num_frames - 1);
  }
  const Eigen::VectorXf means = take.mean.replicate(2 * context + 1, 1);
  Eigen::MatrixXf windows(means.size(), sample.CountBefore(take.num_frames));
  for (Eigen::Index i = 0; i < windows.cols(); ++i)
    windows.col(i) =
        Eigen::Map<const Eigen::VectorXf>(
            cepstra.col(sample.first + i * sample.step).data(), means.size()) -
        means;
  return windows;
}

Eigen::MatrixXf TrainingSet::Features(const Take& take,
                                      const FeatureSpace& space,
                                      FrameSample sample) const {
  const Eigen::MatrixXf windows = Windows(
      take, static_cast<int>(space.projection.cols() / mfcc.num_cepstra / 2),
      sample);
  Eigen::MatrixXf features = Product(space.projection, windows);
  return space.transforms.empty()
             ? features
             : Transformed(TransformOf(take.session, space), features);
}

Eigen::MatrixXf TrainingSet::BothFeatures(const Take& take,
                                          const FeatureSpace& space,
                                          FrameSample sample) const {
  const Eigen::MatrixXf plain = Features(take, {space.projection, {}}, sample);
  Eigen::MatrixXf both(2 * plain.rows(), plain.cols());
  both << Transformed(TransformOf(take.session, space), plain), plain;
  return both;
}

std::vector<const Take*> TrainingSet::AlignedTakes() const {
  std::vector<const Take*> aligned;
  for (const Take& take : takes) {
    if (IsAligned(take.clip)) aligned.push_back(&take);
  }
  return aligned;
}

std::vector<const Take*> TrainingSet::RequireAlignedTakes() const {
  std::vector<const Take*> aligned = AlignedTakes();
  if (aligned.empty())
    Fail(
        "no recording fits its text; check that the texts belong to the "
        "recordings");
  return aligned;
}

int64_t CountFrames(const std::vector<const Take*>& takes) {
  int64_t count = 0;
  for (const Take* take : takes) count += take->num_frames;
  return count;
}

int32_t StepFor(const std::vector<const Take*>& takes, double wanted) {
  return std::max(1, static_cast<int32_t>(std::lround(
                         static_cast<double>(CountFrames(takes)) / wanted)));
}

}  // namespace lexivox
