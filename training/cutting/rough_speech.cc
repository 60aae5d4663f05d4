#include "training/cutting/rough_speech.h"

#include <algorithm>

#include "acoustic/gmm/native/native_model.h"
#include "frontend/features/feature_stream.h"
#include "training/speech/clip_audio.h"

namespace lexivox {
namespace {

constexpr Eigen::Index kRoughCepstra = RoughSpeech::kNumFeatures / 2;
// What counts as around a frame, on each side.
constexpr Eigen::Index kNearFrames = 150;

// Those of pairs of the usual frames, end to end.
std::vector<float> RoughCepstraOf(const Clip& clip,
                                  std::vector<bool>* is_blank) {
  FrontendConfig config;
  config.mfcc =
      NativeModel::MfccFor(clip.sample_rate_hz < 16000 ? 8000 : 16000);
  FeatureStream stream(config);
  const Excerpt part = clip.entry.excerpt.value_or(Excerpt());
  const double end = part.end_seconds / config.mfcc.SecondsAt(1);
  FrameIndex next = config.mfcc.clock().FramesIn(part.start_seconds);
  std::vector<float> cepstra;
  const auto take = [&](Span<float> samples) {
    stream.Accept(samples);
    for (; next + 1 < stream.num_frames() && static_cast<double>(next) < end;
         next += 2) {
      const Eigen::VectorXf both =
          (stream.frame(next).cepstrum + stream.frame(next + 1).cepstrum) / 2;
      cepstra.insert(cepstra.end(), both.data(), both.data() + kRoughCepstra);
      is_blank->push_back(stream.frame(next).is_blank ||
                          stream.frame(next + 1).is_blank);
    }
    stream.DropBefore(std::min(next, stream.num_frames()));
    return static_cast<double>(next) < end;
  };
  try {
    StreamRecording(clip.entry, config.mfcc.sample_rate_hz, IgnoreWarning,
                    take);
  } catch (const Error&) {
    // Reading it for training will say what is wrong.
  }
  return cepstra;
}

// Well above the quietest frames nearby, and not far below the loudest.
std::vector<bool> FindLoudFrames(const Eigen::VectorXf& levels,
                                 const std::vector<bool>& is_blank) {
  constexpr Eigen::Index kStep = 50;
  constexpr float kLeastDecibels = 6;
  const float decibel = NativeModel::MfccFor(16000).LevelOfDecibel();
  std::vector<bool> is_loud(levels.size());
  for (Eigen::Index first = 0; first < levels.size(); first += kStep) {
    std::vector<float> near;
    for (Eigen::Index i = std::max<Eigen::Index>(first - kNearFrames, 0);
         i < std::min(first + kStep + kNearFrames, levels.size()); ++i) {
      if (!is_blank[i]) near.push_back(levels[i]);
    }
    if (near.empty()) continue;
    std::sort(near.begin(), near.end());
    const float low = near[near.size() / 30];
    const float high = near[near.size() - 1 - near.size() / 20];
    const float least =
        low + std::max(0.3F * (high - low), kLeastDecibels * decibel);
    for (Eigen::Index i = first; i < std::min(first + kStep, levels.size());
         ++i)
      is_loud[i] = !is_blank[i] && levels[i] > least;
  }
  return is_loud;
}

}  // namespace

RoughSpeech::RoughSpeech(const Clip& clip) {
  const std::vector<float> values = RoughCepstraOf(clip, &is_blank);
  const auto size = static_cast<Eigen::Index>(is_blank.size());
  const Eigen::Map<const Eigen::MatrixXf> cepstra(values.data(), kRoughCepstra,
                                                  size);
  is_loud = FindLoudFrames(cepstra.row(0), is_blank);
  num_loud =
      static_cast<double>(std::count(is_loud.begin(), is_loud.end(), true));
  // The last row counts. A long pause has the mean of the whole.
  using Sums = Eigen::Vector<double, kRoughCepstra + 1>;
  const auto share_of = [&](Eigen::Index frame) {
    Sums share = Sums::Zero();
    if (frame >= 0 && frame < size && is_loud[frame])
      share << cepstra.col(frame).cast<double>(), 1;
    return share;
  };
  Sums near = Sums::Zero();
  for (Eigen::Index frame = 0; frame < size; ++frame) near += share_of(frame);
  near *= 10 / (num_loud + 1);
  near[kRoughCepstra] += 1e-3;
  for (Eigen::Index frame = 0; frame < kNearFrames; ++frame)
    near += share_of(frame);
  features.resize(kNumFeatures, size);
  for (Eigen::Index frame = 0; frame < size; ++frame) {
    near += share_of(frame + kNearFrames) - share_of(frame - kNearFrames - 1);
    const auto beside = [&](Eigen::Index other) {
      return cepstra.col(
          other >= 0 && other < size && !is_blank[other] ? other : frame);
    };
    features.col(frame)
        << cepstra.col(frame) -
               (near.head<kRoughCepstra>() / near[kRoughCepstra]).cast<float>(),
        beside(frame + 1) - beside(frame - 1);
  }
}

void RoughSpeech::Shorten(Eigen::Index most_frames) {
  if (num_frames() <= most_frames) return;
  features.conservativeResize(Eigen::NoChange, most_frames);
  is_whole = false;
}

}  // namespace lexivox
