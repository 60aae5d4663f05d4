#ifndef LEXIVOX_TRAINING_AUGMENTATION_FILTERS_H_
#define LEXIVOX_TRAINING_AUGMENTATION_FILTERS_H_

#include <vector>

#include "base/array.h"
#include "training/dice.h"

namespace lexivox {

using Samples = std::vector<float>;

// Filters of two poles. Frequencies are shares of the sample rate.
void LowPass(float frequency, Samples* samples);
void HighPass(float frequency, Samples* samples);
// Adds a resonance, whose peak is `gain` times the signal there.
void Resonate(float frequency, float quality, float gain, Samples* samples);

// Adds the echoes of a room, whose power is `share` of the direct sound's.
void Reverberate(float decay_seconds, float share, int sample_rate_hz,
                 Dice* dice, Samples* samples);

// The root mean square of the loudest eighth of a second; never 0.
float LevelOf(Span<float> samples, int sample_rate_hz);

}  // namespace lexivox

#endif  // LEXIVOX_TRAINING_AUGMENTATION_FILTERS_H_
