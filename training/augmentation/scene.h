#ifndef LEXIVOX_TRAINING_AUGMENTATION_SCENE_H_
#define LEXIVOX_TRAINING_AUGMENTATION_SCENE_H_

#include <vector>

#include "training/augmentation/sound_bank.h"

namespace lexivox {

// A sound that was put in a pause, for a noise phone to learn.
struct NoiseEvent {
  size_t first_sample;
  size_t end_sample;
  bool is_babble;
};

struct Rendering {
  Samples samples;
  size_t first_speech_sample = 0;
  std::vector<NoiseEvent> events;
};

// A random voice, room, background and channel to hear recordings in.
class Scene {
 public:
  Scene(int sample_rate_hz, bool changes_only_voice, Dice dice);

  // How much quicker the speech becomes, and higher.
  double speed() const {
    return static_cast<double>(played_rate_hz_) / sample_rate_hz_;
  }
  // The rate whose band the audio is to be limited to.
  int source_rate_hz() const { return source_rate_hz_; }

  // With `may_add_pauses`, some renderings start or end with noise alone.
  Rendering Render(Span<float> speech, bool may_add_pauses,
                   const SoundBank& sounds, Dice* dice) const;

 private:
  struct Background {
    SoundKind kind;
    size_t choice;
    float level;  // Over that of the speech.
  };

  void AddPause(float speech_level, const SoundBank& sounds, Dice* dice,
                Rendering* rendering) const;

  int sample_rate_hz_;
  int played_rate_hz_;
  int source_rate_hz_;
  float decay_seconds_ = 0;  // 0 without a room.
  float echo_share_ = 0;
  size_t room_seed_;
  std::vector<Background> backgrounds_;
  float low_pass_hz_ = 0;  // 0 without the filter, as the next.
  float high_pass_hz_ = 0;
};

}  // namespace lexivox

#endif  // LEXIVOX_TRAINING_AUGMENTATION_SCENE_H_
