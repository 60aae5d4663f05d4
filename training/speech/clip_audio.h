#ifndef LEXIVOX_TRAINING_SPEECH_CLIP_AUDIO_H_
#define LEXIVOX_TRAINING_SPEECH_CLIP_AUDIO_H_

#include <functional>
#include <string_view>
#include <vector>

#include "training/corpus/corpus_check.h"
#include "training/workers.h"

namespace lexivox {

inline constexpr int kOwnRate = 0;

// A clip's samples at the rate that was asked for, or at its own.
struct ClipAudio {
  Span<float> samples;  // Empty if it cannot be read.
  int source_rate_hz;
};

// Passes on the blocks of an entry's whole recording, or of its channel, for as
// long as `use` returns true.
void StreamRecording(const CorpusEntry& entry, int sample_rate_hz,
                     const WarningHandler& warn,
                     const std::function<bool(Span<float>)>& use);

// Calls `use` for each of the clips at `indices`. A thread reads a recording
// once for its parts, and holds only one of them. Returns what was wrong with
// recordings, in their order.
std::vector<std::string> ForEachClipAudio(
    const std::vector<Clip>& clips, const std::vector<size_t>& indices,
    int sample_rate_hz, std::string_view step, const Workers& workers,
    const std::function<void(size_t clip, const ClipAudio&)>& use);

}  // namespace lexivox

#endif  // LEXIVOX_TRAINING_SPEECH_CLIP_AUDIO_H_
