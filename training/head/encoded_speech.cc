#include "training/head/encoded_speech.h"

#include <algorithm>
#include <cmath>
#include <map>

#include "acoustic/neural/window_cutter.h"
#include "frontend/audio/resampler.h"
#include "training/augmentation/scene.h"
#include "training/head/head_classes.h"
#include "training/speech/clip_audio.h"
#include "training/speech/takes.h"

namespace lexivox {
namespace {

constexpr int kEncoderRateHz = kEncoderClock.sample_rate_hz;

Rendering RenderInBand(const Scene& scene, Span<float> speech,
                       bool may_add_pauses, const SoundBank& sounds,
                       Dice* dice) {
  Rendering rendering = scene.Render(speech, may_add_pauses, sounds, dice);
  const int rate_hz = scene.source_rate_hz();
  rendering.samples =
      Resampled(Resampled(rendering.samples, kEncoderRateHz, rate_hz), rate_hz,
                kEncoderRateHz);
  return rendering;
}

// A window is brought to one level, so a head must also hear loud sounds alone.
Samples WithoutSpeech(const SoundBank& sounds, Dice* dice) {
  const auto kind = static_cast<SoundKind>(dice->Below(kNumSoundKinds - 1));
  const size_t choice = dice->Below(INT32_MAX);
  const auto size = static_cast<size_t>(kEncoderRateHz * dice->Between(1, 6));
  Samples sound = sounds.Draw(kind, choice, size, dice);
  const float gain = dice->LogBetween(1e-4F, 0.1F);
  for (float& sample : sound) sample *= gain;
  const Scene scene(kEncoderRateHz, dice->Chance(0.3F), Dice(choice));
  return RenderInBand(scene, sound, /*may_add_pauses=*/false, sounds, dice)
      .samples;
}

// Long pauses at the ends teach little, and cost as much as speech.
std::vector<int32_t> TrimmedEnds(Span<int32_t> classes, const FrameClock& clock,
                                 Dice* dice) {
  const auto margin = [&] {
    return static_cast<int32_t>(clock.FramesIn(dice->LogBetween(0.05F, 1.2F)));
  };
  const auto size = static_cast<int32_t>(classes.size());
  int32_t first = 0;
  int32_t end = size;
  while (first < end && classes[first] == kPauseClass) ++first;
  while (first < end && classes[end - 1] == kPauseClass) --end;
  return {std::max(first - margin(), 0), std::min(end + margin(), size)};
}

}  // namespace

SpeechEncoder::SpeechEncoder(const TrainingSet& set,
                             const WhisperEncoder& encoder,
                             const Workers& workers, Head* head)
    : set_(set), encoder_(encoder), workers_(workers), head_(*head) {
  for (size_t clip = 0; clip < set.clips.size(); ++clip) {
    if (set.IsAligned(clip)) clips_.push_back(clip);
  }
}

RowMatrix SpeechEncoder::Encode(Span<float> samples) const {
  RowMatrix frames(0, head_.taps.size() * encoder_.width());
  WindowCutter cutter(/*is_live=*/false, [&](const EncoderWindow& window) {
    frames.conservativeResize(window.kept.end, Eigen::NoChange);
    frames.bottomRows(window.kept.size()) =
        encoder_.Encode(window.Bands(), head_.taps)
            .middleRows(window.num_leading, window.kept.size());
  });
  cutter.Accept(samples);
  cutter.Finish();
  return frames;
}

void SpeechEncoder::MeasureInputs() {
  constexpr size_t kMostClips = 100;
  constexpr double kAddedVariance = 1e-4;
  const auto width =
      static_cast<Eigen::Index>(head_.taps.size() * encoder_.width());
  std::vector<size_t> some;
  // By clip, the sums of 1, x and x².
  std::map<size_t, Eigen::Array3Xd> sums;
  for (size_t i = 0; i < clips_.size(); i += 1 + clips_.size() / kMostClips)
    sums[some.emplace_back(clips_[i])].setZero(3, width);
  ForEachClipAudio(set_.clips, some, kEncoderRateHz, "measuring", workers_,
                   [&](size_t clip, const ClipAudio& audio) {
                     const Eigen::ArrayXXd frames =
                         Encode(audio.samples).cast<double>();
                     Eigen::Array3Xd& own = sums.at(clip);
                     own.row(0).setConstant(static_cast<double>(frames.rows()));
                     own.row(1) = frames.colwise().sum();
                     own.row(2) = frames.square().colwise().sum();
                   });
  Eigen::Array3Xd all = Eigen::Array3Xd::Zero(3, width);
  for (const auto& [clip, own] : sums) all += own;
  // As the head's file will hold them.
  const auto stored = [](double value) -> float { return Eigen::half(value); };
  for (const auto column : all.colwise()) {
    const double count = std::max(column[0], 1.0);
    const double mean = column[1] / count;
    head_.input_means.push_back(stored(mean));
    head_.input_scales.push_back(stored(
        1 / std::sqrt(column[2] / count - mean * mean + kAddedVariance)));
  }
}

std::vector<SpeechEncoder::Labelled> SpeechEncoder::Render(
    size_t clip, int copy, Span<float> samples, const SoundBank& sounds) const {
  Dice dice(clip, copy);
  const ClipAlignment alignment = set_.AlignmentOf(clip);
  const std::vector<int32_t> classes = ClassesOf(alignment.runs, head_);
  const FrameClock clock = set_.mfcc.clock();
  const bool is_chopped = copy > 0 && dice.Chance(0.1F);
  const std::vector<int32_t> cuts = is_chopped
                                        ? CutsOf(alignment, is_chopped, &dice)
                                        : TrimmedEnds(classes, clock, &dice);
  const Scene scene(kEncoderRateHz, dice.Chance(0.15F), Dice(clip, copy, 1));
  const auto sample_at = [&](int32_t frame) {
    return std::min(samples.size(),
                    static_cast<size_t>(
                        std::lround(clock.SecondsAt(frame) * kEncoderRateHz)));
  };
  std::vector<Labelled> takes;
  for (size_t i = 0; i + 1 < cuts.size(); ++i) {
    const Span<float> speech =
        samples.Slice(sample_at(cuts[i]), sample_at(cuts[i + 1]));
    if (speech.empty()) continue;
    Rendering rendering =
        copy == 0 ? Rendering{{speech.begin(), speech.end()}, 0, {}}
                  : RenderInBand(scene, speech, !is_chopped, sounds, &dice);
    Labelled& take = takes.emplace_back();
    // Both kinds of frame are placed by their starts, as word times are.
    for (size_t at = 0; at < rendering.samples.size();
         at += kEncoderClock.shift_samples) {
      const double seconds =
          (static_cast<double>(at) -
           static_cast<double>(rendering.first_speech_sample)) *
          (copy == 0 ? 1 : scene.speed()) / kEncoderRateHz;
      const int64_t frame =
          cuts[i] + std::lround(seconds / clock.frame_seconds());
      take.classes.push_back(frame >= cuts[i] && frame < cuts[i + 1]
                                 ? classes[frame]
                                 : kPauseClass);
    }
    take.samples = std::move(rendering.samples);
  }
  if (copy > 0 && dice.Chance(0.1F))
    takes.push_back({WithoutSpeech(sounds, &dice), {}});
  return takes;
}

void SpeechEncoder::EncodeAll(int num_copies, const SoundBank& sounds,
                              FrameStore* store) const {
  std::vector<std::vector<FrameStore::Piece>> pieces(set_.clips.size());
  ForEachClipAudio(
      set_.clips, clips_, kEncoderRateHz, "encoding", workers_,
      [&](size_t clip, const ClipAudio& audio) {
        for (int copy = 0; copy <= num_copies; ++copy) {
          for (Labelled& take : Render(clip, copy, audio.samples, sounds)) {
            RowMatrix inputs = Encode(take.samples);
            Standardize(head_.input_means, head_.input_scales, &inputs);
            take.classes.resize(inputs.rows(), kPauseClass);
            pieces[clip].push_back(store->Write(inputs, take.classes));
          }
        }
      });
  for (const std::vector<FrameStore::Piece>& own : pieces) {
    for (const FrameStore::Piece& piece : own) store->Append(piece);
  }
}

}  // namespace lexivox
