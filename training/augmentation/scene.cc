#include "training/augmentation/scene.h"

#include <algorithm>
#include <cmath>

#include "frontend/audio/resampler.h"

namespace lexivox {
namespace {

constexpr int kTelephoneRateHz = 8000;

float FromDecibels(float decibels) { return std::pow(10.0F, decibels / 20); }

}  // namespace

Scene::Scene(int sample_rate_hz, bool changes_only_voice, Dice dice)
    : sample_rate_hz_(sample_rate_hz),
      // From 0.875 to 1.125, in ratios that resample quickly.
      played_rate_hz_(sample_rate_hz / 40 *
                      static_cast<int>(35 + dice.Below(11))),
      source_rate_hz_(sample_rate_hz),
      room_seed_(dice.Below(INT32_MAX)) {
  const auto add = [&](SoundKind kind, float least_ratio_db,
                       float most_ratio_db) {
    backgrounds_.push_back(
        {kind, dice.Below(INT32_MAX),
         FromDecibels(-dice.Between(least_ratio_db, most_ratio_db))});
  };
  if (changes_only_voice) {
    add(SoundKind::kHiss, 45, 65);  // For the pauses that are added.
    return;
  }
  if (dice.Chance(0.18F)) source_rate_hz_ = kTelephoneRateHz;
  if (dice.Chance(0.4F)) {
    decay_seconds_ = dice.LogBetween(0.15F, 0.8F);
    echo_share_ = dice.LogBetween(0.04F, 1);
  }
  const bool is_noisy = dice.Chance(0.65F);
  add(SoundKind::kHiss, is_noisy ? 10 : 35, is_noisy ? 35 : 60);
  if (is_noisy && dice.Chance(0.5F)) add(SoundKind::kClatter, 3, 22);
  if (is_noisy && dice.Chance(0.2F)) add(SoundKind::kBabble, 12, 28);
  if (is_noisy && dice.Chance(0.15F)) add(SoundKind::kMusic, 12, 28);
  if (dice.Chance(0.15F)) low_pass_hz_ = dice.Between(3000, 7000);
  if (dice.Chance(0.2F)) high_pass_hz_ = dice.LogBetween(100, 400);
}

void Scene::AddPause(float speech_level, const SoundBank& sounds, Dice* dice,
                     Rendering* rendering) const {
  // A part of the sound counts if it is this loud beside the whole.
  constexpr float kLeastAudibleShare = 0.15F;
  const auto samples_in = [&](float seconds) {
    return static_cast<size_t>(seconds * static_cast<float>(sample_rate_hz_));
  };
  Samples& samples = rendering->samples;
  samples.resize(samples.size() + samples_in(dice->Between(0.05F, 0.3F)));
  const auto kind = static_cast<SoundKind>(1 + dice->Below(kNumSoundKinds - 1));
  const size_t choice = dice->Below(INT32_MAX);
  const Samples sound =
      sounds.Draw(kind, choice, samples_in(dice->Between(0.2F, 1.2F)), dice);
  const float gain = speech_level * FromDecibels(dice->Between(-15, 5));
  const size_t block = samples_in(0.02F);
  for (size_t first = 0; first + block <= sound.size(); first += block) {
    float power = 0;
    for (size_t i = first; i < first + block; ++i) {
      samples.push_back(gain * sound[i]);
      power += sound[i] * sound[i] / static_cast<float>(block);
    }
    if (std::sqrt(power) < kLeastAudibleShare) continue;
    std::vector<NoiseEvent>& events = rendering->events;
    if (events.empty() || events.back().end_sample + block != samples.size())
      events.push_back({samples.size() - block, 0, kind == SoundKind::kBabble});
    events.back().end_sample = samples.size();
  }
  samples.resize(samples.size() + samples_in(dice->Between(0.05F, 0.3F)));
}

Rendering Scene::Render(Span<float> speech, bool may_add_pauses,
                        const SoundBank& sounds, Dice* dice) const {
  constexpr float kPauseChance = 0.15F;
  Rendering rendering;
  Samples& samples = rendering.samples;
  const float level = LevelOf(speech, sample_rate_hz_);
  if (may_add_pauses && dice->Chance(kPauseChance))
    AddPause(level, sounds, dice, &rendering);
  rendering.first_speech_sample = samples.size();
  const Samples played = Resampled(speech, played_rate_hz_, sample_rate_hz_);
  samples.insert(samples.end(), played.begin(), played.end());
  if (may_add_pauses && dice->Chance(kPauseChance))
    AddPause(level, sounds, dice, &rendering);

  for (const Background& background : backgrounds_) {
    const Samples sound =
        sounds.Draw(background.kind, background.choice, samples.size(), dice);
    for (size_t i = 0; i < samples.size(); ++i)
      samples[i] += level * background.level * sound[i];
  }
  Dice room(room_seed_);
  const Span<float> real_room = sounds.Room(room_seed_);
  if (decay_seconds_ > 0 && real_room.empty()) {
    Reverberate(decay_seconds_, echo_share_, sample_rate_hz_, &room, &samples);
  } else if (decay_seconds_ > 0) {
    Convolve(real_room, &samples);
  }
  const auto rate = static_cast<float>(sample_rate_hz_);
  for (int pass = 0; pass < 2 && low_pass_hz_ > 0; ++pass)
    LowPass(low_pass_hz_ / rate, &samples);
  if (high_pass_hz_ > 0) HighPass(high_pass_hz_ / rate, &samples);
  return rendering;
}

}  // namespace lexivox
