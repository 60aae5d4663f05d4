#include "acoustic/gmm/speaker.h"

#include <algorithm>

namespace lexivox {
namespace {

constexpr double kPriorSeconds = 1.5;
constexpr double kSecondsLearnedInFull = 15;
// Older speech fades, so the transform follows a changing voice or room.
constexpr double kMemorySeconds = 120;
constexpr double kPhoneMemorySeconds = 20;
// Two frames of ordinary speech have the same phone about one time in 25.
constexpr float kMostOverlap = 0.12F;
// Lone words make a first transform only once they have this many phones.
constexpr double kLoneWordSeconds = 1;
constexpr Eigen::Index kLeastPhones = 17;

}  // namespace

Speaker::Speaker(const FrontendConfig& frontend)
    : mean(frontend),
      stats(frontend.num_features),
      transform(FeatureTransform::Identity(frontend.num_features,
                                           frontend.num_features + 1)) {}

bool Speaker::IsRepetition(const Eigen::VectorXf& heard) const {
  return phone_frames.size() > 0 &&
         phone_frames.dot(heard) >
             kMostOverlap * phone_frames.sum() * heard.sum();
}

void Speaker::AddPhones(const Eigen::VectorXf& heard, const FrameClock& clock) {
  if (phone_frames.size() == 0) phone_frames.setZero(heard.size());
  const auto memory = static_cast<float>(clock.FramesIn(kPhoneMemorySeconds));
  phone_frames *= memory / std::max(memory, phone_frames.sum());
  phone_frames += heard;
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
  const bool is_lone_word =
      static_cast<double>(speech.senones.size()) < frames_in(kLoneWordSeconds);
  if (is_lone_word && !is_adapted() &&
      (phone_frames.array() > 1).count() <
          std::min(kLeastPhones, phone_frames.size() / 2))
    return;
  if (stats.num_frames >= frames_in(model.least_adaptation_seconds))
    transform =
        stats.Estimate(transform, frames_in(kPriorSeconds), mean.sum.size());
}

}  // namespace lexivox
