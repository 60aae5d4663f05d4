#include "training/augmentation/sound_bank.h"

#include <algorithm>
#include <cmath>
#include <complex>

namespace lexivox {
namespace {

constexpr float kSoundSeconds = 8;

// Makes one sound.
class Synthesizer {
 public:
  Synthesizer(int sample_rate_hz, size_t seed)
      : rate_(static_cast<float>(sample_rate_hz)),
        dice_(seed),
        sound_(At(kSoundSeconds)) {}

  // Fans, running water and traffic: coloured noise that may swell and hum.
  Samples Hiss() {
    sound_ = ColouredNoise(sound_.size());
    const float depth = dice_.Chance(0.5F) ? 0 : dice_.Between(0.2F, 1.2F);
    const size_t step = At(dice_.LogBetween(0.02F, 1));
    float gain = 1;
    float target = 1;
    for (size_t i = 0; i < sound_.size(); ++i) {
      if (i % step == 0) target = std::exp(depth * dice_.Between(-1, 1));
      sound_[i] *= gain += (target - gain) / static_cast<float>(step);
    }
    const float hum_hz = dice_.LogBetween(50, 400);
    for (int harmonic = dice_.Chance(0.3F) ? 8 : 0; harmonic > 0; --harmonic)
      AddPartial(0, kSoundSeconds, hum_hz * static_cast<float>(harmonic),
                 dice_.LogBetween(0.03F, 1), HUGE_VALF);
    return sound_;
  }

  // Knocks, clinks and scrapes: a burst of noise and the ringing of an object.
  Samples Clatter() {
    const float mean_gap = dice_.LogBetween(0.08F, 0.7F);
    for (float start = 0; start < kSoundSeconds;) {
      const float strength = dice_.LogBetween(0.08F, 1);
      const float decay = dice_.LogBetween(0.004F, 0.15F);
      const Samples burst = ColouredNoise(At(5 * decay));
      const float fading = std::exp(-1 / (decay * rate_));
      float gain = strength * dice_.LogBetween(0.1F, 1);
      for (size_t i = 0; i < burst.size() && At(start) + i < sound_.size(); ++i)
        sound_[At(start) + i] += burst[i] * (gain *= fading);
      const float lowest_hz = dice_.LogBetween(100, 3000);
      for (size_t mode = dice_.Below(8); mode > 0; --mode) {
        const float ringing = dice_.LogBetween(0.008F, 0.2F);
        const float hz = dice_.LogBetween(lowest_hz, rate_ / 2);
        AddPartial(start, 6 * ringing, hz, strength * dice_.LogBetween(0.1F, 1),
                   ringing);
      }
      start += dice_.Between(0.1F, 2) * mean_gap;
    }
    return sound_;
  }

  // Beeps, chimes and dialling.
  Samples Tones() {
    for (float start = 0; start < kSoundSeconds;) {
      const float seconds = dice_.LogBetween(0.06F, 0.9F);
      const float decay = dice_.Chance(0.7F) ? HUGE_VALF : seconds / 3;
      for (int voice = dice_.Chance(0.25F) ? 2 : 1; voice > 0; --voice) {
        const float hz = dice_.LogBetween(150, 4000);
        AddNote(start, seconds, hz,
                dice_.Chance(0.65F) ? 0 : dice_.Between(0.2F, 0.8F), decay);
      }
      start += seconds + dice_.LogBetween(0.01F, 0.3F);
    }
    return sound_;
  }

  // A few instruments on one beat.
  Samples Music() {
    const float beat = dice_.Between(0.12F, 0.4F);
    for (size_t voice = 2 + dice_.Below(3); voice > 0; --voice) {
      const float lowest_hz = dice_.LogBetween(60, 600);
      const float brightness = dice_.Between(0.3F, 0.85F);
      const float decay = dice_.LogBetween(0.1F, 3);
      for (float start = 0; start < kSoundSeconds;) {
        const float seconds = beat * static_cast<float>(1 + dice_.Below(4));
        AddNote(start, seconds,
                lowest_hz * std::exp2(static_cast<float>(dice_.Below(15)) / 12),
                brightness, decay);
        start += seconds;
      }
    }
    return sound_;
  }

  Samples Babble(const std::vector<Samples>& voices) {
    for (size_t talker = 4 + dice_.Below(6); talker > 0; --talker) {
      const Samples& voice = voices[dice_.Below(voices.size())];
      const float gain =
          dice_.LogBetween(0.5F, 1) / LevelOf(voice, static_cast<int>(rate_));
      const size_t last = sound_.size() + dice_.Below(voice.size());
      for (size_t i = 0; i < sound_.size(); ++i)
        sound_[i] += gain * voice[(last - i) % voice.size()];
    }
    return sound_;
  }

 private:
  size_t At(float seconds) const {
    return static_cast<size_t>(seconds * rate_);
  }

  // At a root mean square of 1.
  Samples ColouredNoise(size_t size) {
    Samples noise(size);
    const float memory = dice_.Chance(0.3F) ? dice_.Between(-0.6F, 0.6F)
                                            : 1 - dice_.LogBetween(0.01F, 0.5F);
    float previous = 0;
    for (float& sample : noise)
      previous = sample = memory * previous + dice_.Between(-1, 1);
    for (size_t peak = dice_.Below(4); peak > 0; --peak) {
      const float frequency = dice_.LogBetween(0.01F, 0.45F);
      const float quality = dice_.LogBetween(0.7F, 8);
      Resonate(frequency, quality, dice_.LogBetween(1, 8), &noise);
    }
    float power = 0;
    for (const float sample : noise)
      power += sample * sample / static_cast<float>(size);
    for (float& sample : noise) sample /= std::sqrt(power);
    return noise;
  }

  void AddPartial(float start, float seconds, float hz, float amplitude,
                  float decay_seconds) {
    if (hz >= rate_ / 2) return;
    const std::complex<float> turn = std::polar(
        std::exp(-1 / (decay_seconds * rate_)), 2 * float{M_PI} * hz / rate_);
    std::complex<float> phase = amplitude;
    for (size_t i = At(start); i < std::min(At(start + seconds), sound_.size());
         ++i, phase *= turn)
      sound_[i] += phase.imag();
  }

  // Each harmonic has `brightness` times the amplitude of the one below.
  void AddNote(float start, float seconds, float hz, float brightness,
               float decay_seconds) {
    float amplitude = 1;
    for (int harmonic = 1; amplitude > 0.03F; ++harmonic) {
      AddPartial(start, seconds, hz * static_cast<float>(harmonic),
                 amplitude * dice_.Between(0.5F, 1), decay_seconds);
      amplitude *= brightness;
    }
  }

  float rate_;
  Dice dice_;
  Samples sound_;
};

}  // namespace

SoundBank::SoundBank(int sample_rate_hz, const std::vector<Samples>& voices,
                     size_t num_of_each_kind, const Workers& workers)
    : sample_rate_hz_(sample_rate_hz),
      sounds_(kNumSoundKinds * num_of_each_kind) {
  workers.ForEach("making noises", sounds_.size(), [&](size_t i) {
    Synthesizer synthesizer(sample_rate_hz, i);
    switch (static_cast<SoundKind>(i % kNumSoundKinds)) {
      case SoundKind::kHiss:
        sounds_[i] = synthesizer.Hiss();
        break;
      case SoundKind::kClatter:
        sounds_[i] = synthesizer.Clatter();
        break;
      case SoundKind::kTones:
        sounds_[i] = synthesizer.Tones();
        break;
      case SoundKind::kMusic:
        sounds_[i] = synthesizer.Music();
        break;
      case SoundKind::kBabble:
        sounds_[i] = synthesizer.Babble(voices);
        break;
    }
  });
}

Span<float> SoundBank::Room(size_t choice) const {
  const std::vector<Samples>& rooms = recorded_.rooms;
  if (rooms.empty() || choice % 3 != 0) return {};
  return rooms[choice / 3 % rooms.size()];
}

const Samples& SoundBank::Choose(SoundKind kind, size_t choice) const {
  const std::vector<Samples>& noises = recorded_.noises;
  if (!noises.empty() && kind <= SoundKind::kClatter) {
    if (choice % 2 == 0) return noises[choice / 2 % noises.size()];
    choice /= 2;
  }
  return sounds_[choice % (sounds_.size() / kNumSoundKinds) * kNumSoundKinds +
                 static_cast<size_t>(kind)];
}

Samples SoundBank::Draw(SoundKind kind, size_t choice, size_t num_samples,
                        Dice* dice) const {
  // A stretch between two events is left quiet, not raised to their level.
  constexpr float kLeastShareOfLevel = 0.2F;
  const Samples& sound = Choose(kind, choice);
  Samples stretch(num_samples);
  size_t at = dice->Below(sound.size());
  for (float& sample : stretch) {
    sample = sound[at];
    at = at + 1 == sound.size() ? 0 : at + 1;
  }
  const float level =
      std::max(LevelOf(stretch, sample_rate_hz_),
               kLeastShareOfLevel * LevelOf(sound, sample_rate_hz_));
  for (float& sample : stretch) sample /= level;
  return stretch;
}

}  // namespace lexivox
