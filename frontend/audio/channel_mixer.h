#ifndef LEXIVOX_FRONTEND_AUDIO_CHANNEL_MIXER_H_
#define LEXIVOX_FRONTEND_AUDIO_CHANNEL_MIXER_H_

#include <cstddef>
#include <vector>

#include "base/array.h"

namespace lexivox {

// Averages channels, first inverting any that is in opposite phase to the ones
// before it and would cancel them.
class ChannelMixer {
 public:
  explicit ChannelMixer(int num_channels) : channels_(num_channels) {}

  void Mix(Span<float> interleaved, std::vector<float>* mono);

 private:
  struct Channel {
    float sign = 1;
    double covariance = 0;  // With the mix of the channels before.
    double energy = 0;      // Of both.
  };

  std::vector<Channel> channels_;
};

void TakeChannel(Span<float> interleaved, int num_channels, int channel,
                 std::vector<float>* samples);

}  // namespace lexivox

#endif  // LEXIVOX_FRONTEND_AUDIO_CHANNEL_MIXER_H_
