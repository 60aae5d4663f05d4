#ifndef LEXIVOX_TRAINING_SPEECH_CLIP_AUDIO_H_
#define LEXIVOX_TRAINING_SPEECH_CLIP_AUDIO_H_

#include <functional>
#include <string_view>
#include <vector>

#include "training/speech/training_set.h"
#include "training/workers.h"

namespace lexivox {

// 8,000 if most of the clips have a rate below 16,000 Hz, and otherwise that.
int ChooseSampleRate(const std::vector<Clip>& clips);

// A clip's samples at the model's rate.
struct ClipAudio {
  Span<float> samples;  // Empty if it cannot be read.
  int source_rate_hz;
};

// Calls `use` for each of the clips at `indices`, reading a recording once for
// all its parts. Returns what was wrong with recordings, in their order.
std::vector<std::string> ForEachClipAudio(
    const TrainingSet& set, const std::vector<size_t>& indices,
    std::string_view step, const Workers& workers,
    const std::function<void(size_t clip, const ClipAudio&)>& use);

}  // namespace lexivox

#endif  // LEXIVOX_TRAINING_SPEECH_CLIP_AUDIO_H_
