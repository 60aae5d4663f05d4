#ifndef LEXIVOX_TRAINING_AUGMENTATION_SOUND_BANK_H_
#define LEXIVOX_TRAINING_AUGMENTATION_SOUND_BANK_H_

#include <array>
#include <vector>

#include "training/augmentation/recorded_sounds.h"
#include "training/workers.h"

namespace lexivox {

enum class SoundKind { kHiss, kClatter, kTones, kMusic, kBabble };
inline constexpr size_t kNumSoundKinds = 5;

// Sounds that are not speech.
class SoundBank {
 public:
  // Babble is mixed from `voices`, played backwards so that it has no words.
  SoundBank(int sample_rate_hz, const std::vector<Samples>& voices,
            size_t num_of_each_kind, const Workers& workers);

  // Its noises then stand in for half of the hiss and the clatter, and its
  // rooms for a third of the synthetic ones.
  void SetRecorded(RecordedSounds recorded) { recorded_ = std::move(recorded); }

  // Empty if `choice` selects a synthetic one.
  Span<float> Room(size_t choice) const;
  // A stretch, at level 1, of the sound that `choice` selects.
  Samples Draw(SoundKind kind, size_t choice, size_t num_samples,
               Dice* dice) const;

 private:
  const Samples& Choose(SoundKind kind, size_t choice) const;

  int sample_rate_hz_;
  std::vector<Samples> sounds_;  // The kinds take turns.
  RecordedSounds recorded_;
};

}  // namespace lexivox

#endif  // LEXIVOX_TRAINING_AUGMENTATION_SOUND_BANK_H_
