#include "acoustic/gmm/speaker.h"

#include <algorithm>

#include "acoustic/gmm/scoring/scorer.h"
#include "base/affixes.h"
#include "base/archive.h"
#include "base/binary_reader.h"
#include "base/output_file.h"
#include "base/sealed_file.h"

namespace lexivox {
namespace {

constexpr double kPriorSeconds = 1.5;
constexpr double kSecondsLearnedInFull = 15;
// Older speech fades, so the transform follows a changing voice or room.
constexpr double kMemorySeconds = 120;

constexpr SealedFormat kProfileFormat = {"LXVSPEAK", 1, "a speaker profile"};

// Visits the arrays of a profile, in the order of the file.
template <class AnySpeaker, class Visit>
void VisitProfile(AnySpeaker& speaker, const Visit& visit) {
  visit(&speaker.mean.count, 1);
  visit(speaker.mean.sum.data(), speaker.mean.sum.size());
  visit(speaker.mean.sum_of_squares.data(), speaker.mean.sum_of_squares.size());
  visit(speaker.transform.data(), speaker.transform.size());
  visit(&speaker.stats.num_frames, 1);
  visit(speaker.stats.linear.data(), speaker.stats.linear.size());
  visit(speaker.stats.quadratic.data(), speaker.stats.quadratic.size());
}

// Returns a reader at the fingerprint.
BinaryReader OpenProfile(std::string_view bytes, const std::string& name) {
  if (!StartsWith(bytes, kProfileFormat.magic))
    Fail("{}: is not a speaker profile; name another file", name);
  BinaryReader reader(bytes, name);
  reader.ReadBytes(kProfileFormat.magic.size());
  if (reader.Read<uint32_t>() != kProfileFormat.version)
    Fail("{}: is a speaker profile of a later format; upgrade Lexivox", name);
  return reader;
}

}  // namespace

Speaker::Speaker(const FrontendConfig& frontend)
    : mean(frontend),
      stats(frontend.num_features),
      transform(FeatureTransform::Identity(frontend.num_features,
                                           frontend.num_features + 1)) {}

bool Speaker::IsStranger(const GmmModel& model, const Eigen::MatrixXf& features,
                         float density_beam) const {
  // One voice seldom loses this much from one sentence to the next.
  constexpr double kClearLoss = 100;
  constexpr double kClearGain = 20;
  constexpr Eigen::Index kBatchFrames = 16;
  if (!is_adapted()) return false;
  Scorer scorer(model.mixtures, model.packed, density_beam);
  const auto cost_of_best_senones = [&](const PackedMixtures& packed,
                                        const Eigen::MatrixXf& frames) {
    scorer.Reset(packed);
    scorer.Push(frames);
    double cost = 0;
    while (scorer.size() > 0) cost += scorer.Pop().offset();
    return cost;
  };
  const PackedMixtures& unadapted = model.PackedFor(/*is_adapted=*/false);
  const double log_determinant = LogDeterminant(transform);
  // Each batch spans all the frames, so the first mostly tells the same voice.
  const Eigen::Index num_batches =
      (features.cols() + kBatchFrames - 1) / kBatchFrames;
  double loss = 0;
  for (Eigen::Index i = 0; i < num_batches && loss > -kClearGain; ++i) {
    const Eigen::MatrixXf batch =
        features(Eigen::all, Eigen::seq(i, Eigen::last, num_batches));
    loss +=
        cost_of_best_senones(model.packed, ApplyTransform(transform, batch)) -
        static_cast<double>(batch.cols()) * log_determinant -
        cost_of_best_senones(unadapted, batch);
  }
  return loss > kClearLoss;
}

void Speaker::ForgetVoice() {
  stats.Scale(0);
  transform.setIdentity();
}

void Speaker::Learn(const GmmModel& model, const AlignedSpeech& speech,
                    Eigen::Index step) {
  constexpr Eigen::Index kFramesAtOnce = 128;
  if (speech.senones.empty()) return;
  const auto frames_in = [&](double seconds) {
    return static_cast<double>(model.frontend.mfcc.clock().FramesIn(seconds));
  };
  if (stats.num_frames > frames_in(kMemorySeconds))
    stats.Scale(frames_in(kMemorySeconds) / stats.num_frames);
  if (stats.num_frames < frames_in(kSecondsLearnedInFull)) step = 1;
  const Eigen::Index num_taken = speech.features.cols() / step;
  FrameFit fit;
  for (Eigen::Index first = 0; first < num_taken; first += kFramesAtOnce) {
    const Eigen::MatrixXf features = speech.features(
        Eigen::all,
        Eigen::seqN(first * step, std::min(kFramesAtOnce, num_taken - first),
                    step));
    const Eigen::MatrixXf adapted = ApplyTransform(transform, features);
    Eigen::MatrixXf scaled_means(features.rows(), features.cols());
    Eigen::MatrixXf precisions(features.rows(), features.cols());
    for (Eigen::Index i = 0; i < features.cols(); ++i) {
      model.Fit(speech.senones[(first + i) * step], adapted.col(i), &fit);
      scaled_means.col(i) = fit.scaled_means;
      precisions.col(i) = fit.precisions;
    }
    stats.Add(features, scaled_means, precisions, static_cast<double>(step));
  }
  if (stats.num_frames >= frames_in(model.least_adaptation_seconds))
    transform =
        stats.Estimate(transform, frames_in(kPriorSeconds), mean.sum.size());
}

void WriteProfile(const Speaker& speaker, const GmmModel& model,
                  const std::string& path) {
  std::string body;
  AppendValue(model.topology.fingerprint, &body);
  VisitProfile(speaker, [&](const auto* values, size_t count) {
    body += BytesOf(Span<std::decay_t<decltype(*values)>>(values, count));
  });
  WriteWholeFile(path, kProfileFormat.Seal(body));
}

uint64_t ProfileFingerprint(std::string_view bytes, const std::string& name) {
  return OpenProfile(bytes, name).Read<uint64_t>();
}

Speaker ParseProfile(std::string_view bytes, const std::string& name,
                     const GmmModel& model) {
  BinaryReader reader = OpenProfile(bytes, name);
  if (reader.Read<uint64_t>() != model.topology.fingerprint)
    Fail(
        "{}: is a speaker profile for another acoustic model; use that model, "
        "or name another file",
        name);
  Speaker speaker(model.frontend);
  VisitProfile(speaker, [&](auto* values, size_t count) {
    for (size_t i = 0; i < count; ++i)
      values[i] = reader.Read<std::remove_reference_t<decltype(*values)>>();
  });
  const uint64_t checksum = HashBytes(bytes.substr(0, reader.position()));
  if (reader.Read<uint64_t>() != checksum)
    Fail("{}: the speaker profile is damaged; delete it to start afresh", name);
  return speaker;
}

}  // namespace lexivox
