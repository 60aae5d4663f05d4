#include "frontend/audio/channel_watcher.h"

#include <algorithm>
#include <utility>

namespace lexivox {
namespace {

constexpr int kWatchedBlocksInSecond = 20;

}  // namespace

ChannelWatcher::ChannelWatcher(int sample_rate_hz, int num_channels)
    : block_frames_(sample_rate_hz / kWatchedBlocksInSecond),
      channels_(num_channels) {}

void ChannelWatcher::Accept(Span<float> interleaved) {
  if (channels_.size() == 1) return;
  for (const float* sample = interleaved.begin();
       sample != interleaved.end();) {
    for (Channel& channel : channels_) {
      const float step = *sample - channel.previous_sample;
      channel.energy += step * step;
      channel.previous_sample = *sample++;
    }
    if (++num_frames_ % block_frames_ == 0) EndBlock();
  }
}

void ChannelWatcher::EndBlock() {
  constexpr double kFarLouder = 20;  // 13 dB.
  constexpr double kNoiseRise = 1.02;
  constexpr double kLeastPower = 1e-9;
  double total = 0;
  for (const Channel& channel : channels_) total += channel.energy;
  for (Channel& channel : channels_) {
    const double energy = std::exchange(channel.energy, 0);
    channel.noise_energy =
        std::min(kNoiseRise * channel.noise_energy,
                 energy + kLeastPower * static_cast<double>(block_frames_));
    if (energy > kFarLouder * std::max(channel.noise_energy, total - energy))
      ++channel.num_blocks_alone;
  }
}

bool ChannelWatcher::HearsDifferentSpeech() const {
  return std::count_if(
             channels_.begin(), channels_.end(), [](const Channel& channel) {
               return channel.num_blocks_alone >= kWatchedBlocksInSecond / 3;
             }) > 1;
}

}  // namespace lexivox
