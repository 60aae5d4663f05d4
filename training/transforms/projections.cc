#include "training/transforms/projections.h"

#include <Eigen/Eigenvalues>
#include <algorithm>

#include "acoustic/gmm/scoring/matrix_product.h"
#include "acoustic/gmm/speaker.h"

namespace lexivox {
namespace {

// Takes are summed in this many parts, which are then added in order.
constexpr size_t kNumParts = 16;

template <class Stats, class Add>
std::vector<Stats> GatherInParts(const AlignedSet& speech,
                                 std::string_view step, const Stats& empty,
                                 const Add& add) {
  std::vector<Stats> parts(std::min(kNumParts, speech.takes.size()), empty);
  speech.workers.ForEach(step, parts.size(), [&](size_t part) {
    for (size_t i = part; i < speech.takes.size(); i += parts.size())
      add(i, &parts[part]);
  });
  return parts;
}

// The senone of each frame of the sample, or -1 for silence and noise.
std::vector<int32_t> SpokenSenones(const AlignedSet& speech, const Take& take,
                                   FrameSample sample,
                                   const NativeModel& model) {
  return speech.set.Labels(take, sample, [&](ContextState state) {
    const PhoneId phone = state.triphone.centre;
    const bool is_filler = phone == model.silence || model.IsNoise(phone);
    return is_filler ? -1 : model.tree.Senone(state.triphone, state.state);
  });
}

void AppendLabelled(const Eigen::MatrixXf& features,
                    const std::vector<int32_t>& senones,
                    AlignedSpeech* speech) {
  std::vector<Eigen::Index> frames;
  for (size_t i = 0; i < senones.size(); ++i) {
    if (senones[i] < 0) continue;
    frames.push_back(static_cast<Eigen::Index>(i));
    speech->senones.push_back(static_cast<SenoneId>(senones[i]));
  }
  speech->features.conservativeResize(
      features.rows(), static_cast<Eigen::Index>(speech->senones.size()));
  speech->features.rightCols(static_cast<Eigen::Index>(frames.size())) =
      features(Eigen::all, frames);
}

}  // namespace

Eigen::MatrixXf DeltaProjection(const TrainingSet& set,
                                const std::vector<const Take*>& takes) {
  constexpr int kContext = 3;
  constexpr float kFilters[][2 * kContext + 1] = {
      {0, 0, 0, 1, 0, 0, 0}, {0, -2, -1, 0, 1, 2, 0}, {1, 1, -1, -2, -1, 1, 1}};
  const Eigen::Index size = set.mfcc.num_cepstra;
  FeatureSpace space{Eigen::MatrixXf::Zero(3 * size, (2 * kContext + 1) * size),
                     {}};
  for (Eigen::Index filter = 0; filter < 3; ++filter) {
    for (Eigen::Index tap = 0; tap <= Eigen::Index{2} * kContext; ++tap)
      space.projection.block(filter * size, tap * size, size, size)
          .diagonal()
          .setConstant(kFilters[filter][tap]);
  }
  Eigen::ArrayXd power = Eigen::ArrayXd::Ones(3 * size);
  for (const Take* take : takes)
    power += set.Features(*take, space)
                 .rowwise()
                 .squaredNorm()
                 .cast<double>()
                 .array();
  space.projection.array().colwise() *=
      (power / static_cast<double>(CountFrames(takes))).rsqrt().cast<float>();
  return space.projection;
}

LdaStats::LdaStats(Eigen::Index size, size_t num_classes)
    : scatter_(Eigen::MatrixXd::Zero(size, size)),
      class_sums_(
          Eigen::MatrixXd::Zero(size, static_cast<Eigen::Index>(num_classes))),
      class_counts_(Eigen::VectorXd::Zero(class_sums_.cols())) {}

void LdaStats::Add(const Eigen::MatrixXf& frames,
                   const std::vector<int32_t>& labels) {
  AlignedSpeech kept;
  AppendLabelled(frames, labels, &kept);
  scatter_ +=
      ProductWithTransposed(kept.features, kept.features).cast<double>();
  for (Eigen::Index i = 0; i < kept.features.cols(); ++i) {
    class_sums_.col(kept.senones[i]) += kept.features.col(i).cast<double>();
    ++class_counts_[kept.senones[i]];
  }
}

void LdaStats::Add(const LdaStats& other) {
  scatter_ += other.scatter_;
  class_sums_ += other.class_sums_;
  class_counts_ += other.class_counts_;
}

Eigen::MatrixXf LdaStats::Estimate(Eigen::Index num_features) const {
  const double count = std::max(class_counts_.sum(), 1.0);
  const Eigen::VectorXd mean = class_sums_.rowwise().sum() / count;
  const Eigen::MatrixXd scaled =
      class_sums_ *
      (count * class_counts_.array().max(1.0)).rsqrt().matrix().asDiagonal();
  const Eigen::MatrixXd of_means = scaled.lazyProduct(scaled.transpose());
  Eigen::MatrixXd within = scatter_ / count - of_means;
  // As if a few frames of noise had been added, for a corpus of seconds.
  within.diagonal().array() += (within.diagonal().array() + 1e-3) *
                               (static_cast<double>(within.rows()) / count);
  const Eigen::GeneralizedSelfAdjointEigenSolver<Eigen::MatrixXd> solver(
      of_means - mean.lazyProduct(mean.transpose()), within);
  return solver.eigenvectors()
      .rightCols(num_features)
      .rowwise()
      .reverse()
      .transpose()
      .cast<float>();
}

Eigen::MatrixXf LdaProjection(const AlignedSet& speech,
                              const NativeModel& model, int context,
                              Eigen::Index num_features) {
  const int32_t step = StepFor(speech.takes, 3e6);
  LdaStats total(Eigen::Index{2 * context + 1} * model.mfcc.num_cepstra,
                 model.mixtures.size());
  for (const LdaStats& part :
       GatherInParts(speech, "LDA", total, [&](size_t i, LdaStats*stats) {
         const FrameSample sample = FrameSample::Drawn(i, step);
         stats->Add(speech.set.Windows(*speech.takes[i], context, sample),
                    SpokenSenones(speech, *speech.takes[i], sample, model));
       }))
    total.Add(part);
  return total.Estimate(num_features);
}

// It is fMLLR on what is left of each frame after its mean, towards means of 0.
Eigen::MatrixXf EstimateMllt(const AlignedSet& speech,
                             const NativeModel& model) {
  constexpr int kNumEstimates = 8;
  constexpr double kPriorFrames = 100;
  const int32_t step = StepFor(speech.takes, 8e5);
  const GaussianMixtures mixtures = ToGaussianMixtures(model.mixtures);
  const Eigen::Index size = speech.space.projection.rows();
  FmllrStats total(size);
  const auto add = [&](size_t i, FmllrStats* stats) {
    const FrameSample sample = FrameSample::Drawn(i, step);
    AlignedSpeech spoken;
    AppendLabelled(speech.set.Features(*speech.takes[i], speech.space, sample),
                   SpokenSenones(speech, *speech.takes[i], sample, model),
                   &spoken);
    Eigen::MatrixXf precisions(size, spoken.features.cols());
    FrameFit fit;
    for (Eigen::Index frame = 0; frame < precisions.cols(); ++frame) {
      FitFrame(mixtures, spoken.senones[frame], spoken.features.col(frame),
               &fit);
      spoken.features.col(frame) -=
          fit.scaled_means.cwiseQuotient(fit.precisions);
      precisions.col(frame) = fit.precisions;
    }
    stats->Add(spoken.features, Eigen::MatrixXf::Zero(size, precisions.cols()),
               precisions);
  };
  for (const FmllrStats& part : GatherInParts(speech, "MLLT", total, add)) {
    total.num_frames += part.num_frames;
    total.quadratic += part.quadratic;
  }
  FeatureTransform transform = FeatureTransform::Identity(size, size + 1);
  for (int i = 0; i < kNumEstimates; ++i)
    transform = total.Estimate(transform, kPriorFrames, size);
  // With a determinant of 1, likelihoods stay comparable.
  return transform.leftCols(size) /
         std::exp(LogDeterminant(transform) / static_cast<double>(size));
}

std::vector<int64_t> EstimateSessionTransforms(const AlignedSet& speech,
                                               const NativeModel& model,
                                               ScratchFile* file) {
  constexpr double kEnoughFrames = 2500;
  GmmModel acoustic;
  acoustic.mixtures = ToGaussianMixtures(model.mixtures);
  const FeatureSpace plain{speech.space.projection, {}};
  FrontendConfig& frontend = acoustic.frontend;
  frontend.mfcc = model.mfcc;
  frontend.num_features = static_cast<int32_t>(plain.projection.rows());
  std::vector<int64_t> transforms(speech.set.num_sessions);
  std::vector<std::vector<const Take*>> sessions(transforms.size());
  for (const Take* take : speech.takes) sessions[take->session].push_back(take);
  speech.workers.ForEach("adapting", sessions.size(), [&](size_t session) {
    const FrameSample sample{0, StepFor(sessions[session], kEnoughFrames)};
    AlignedSpeech spoken;
    for (const Take* take : sessions[session])
      AppendLabelled(speech.set.Features(*take, plain, sample),
                     SpokenSenones(speech, *take, sample, model), &spoken);
    Speaker speaker(frontend);
    speaker.transform = speech.set.TransformOf(session, speech.space);
    speaker.Learn(acoustic, spoken);
    transforms[session] =
        file->Append(speaker.transform.data(), speaker.transform.size());
  });
  return transforms;
}

}  // namespace lexivox
