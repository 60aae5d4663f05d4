#ifndef LEXIVOX_FRONTEND_AUDIO_CHANNEL_WATCHER_H_
#define LEXIVOX_FRONTEND_AUDIO_CHANNEL_WATCHER_H_

#include <cmath>
#include <cstddef>
#include <vector>

#include "base/array.h"

namespace lexivox {

// Notices channels that hold different speech: at times one is far louder than
// the rest, and at times another.
class ChannelWatcher {
 public:
  ChannelWatcher(int sample_rate_hz, int num_channels);

  void Accept(Span<float> interleaved);
  bool HearsDifferentSpeech() const;

 private:
  struct Channel {
    float previous_sample = 0;
    double energy = 0;  // Of the differences in this block.
    double noise_energy = HUGE_VAL;
    int num_blocks_alone = 0;
  };

  void EndBlock();

  size_t block_frames_;
  size_t num_frames_ = 0;
  std::vector<Channel> channels_;
};

}  // namespace lexivox

#endif  // LEXIVOX_FRONTEND_AUDIO_CHANNEL_WATCHER_H_
