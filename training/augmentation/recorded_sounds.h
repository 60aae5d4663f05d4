#ifndef LEXIVOX_TRAINING_AUGMENTATION_RECORDED_SOUNDS_H_
#define LEXIVOX_TRAINING_AUGMENTATION_RECORDED_SOUNDS_H_

#include <string>
#include <vector>

#include "base/error.h"
#include "training/augmentation/filters.h"

namespace lexivox {

// Real sounds, to stand beside the synthetic ones.
struct RecordedSounds {
  std::vector<Samples> noises;
  // Rooms' responses to a click, from its direct sound on, with the energy 1.
  std::vector<Samples> rooms;
};

// Reads every recording in two folders and below; either name may be empty. It
// warns of other files, and throws if a folder has no recording.
RecordedSounds ReadRecordedSounds(const std::string& noise_folder,
                                  const std::string& room_folder,
                                  int sample_rate_hz,
                                  const WarningHandler& warn);

// Plays the samples in a room. Their number stays.
void Convolve(Span<float> room, Samples* samples);

}  // namespace lexivox

#endif  // LEXIVOX_TRAINING_AUGMENTATION_RECORDED_SOUNDS_H_
