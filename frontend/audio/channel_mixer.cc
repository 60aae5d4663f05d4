#include "frontend/audio/channel_mixer.h"

#include <cmath>

namespace lexivox {

void ChannelMixer::Mix(Span<float> interleaved, std::vector<float>* mono) {
  constexpr double kMemorySamples = 200000;
  // Unrelated channels stay below this, so their signs never flip.
  constexpr double kOppositeCorrelation = 0.4;
  const size_t num_channels = channels_.size();
  if (num_channels == 1)
    return mono->assign(interleaved.begin(), interleaved.end());
  mono->assign(interleaved.size() / num_channels, 0);
  const double decay =
      std::exp(-static_cast<double>(mono->size()) / kMemorySamples);
  const float share = 1.0F / static_cast<float>(num_channels);
  for (size_t index = 0; index < num_channels; ++index) {
    Channel& channel = channels_[index];
    double covariance = 0;
    double energy = 0;
    for (size_t i = 0; i < mono->size() && index > 0; ++i) {
      const double own = interleaved[i * num_channels + index] * share;
      const double others = (*mono)[i] / static_cast<double>(index);
      covariance += own * others;
      energy += (own * own + others * others) / 2;
    }
    if (std::isfinite(energy)) {
      channel.covariance = decay * channel.covariance + covariance;
      channel.energy = decay * channel.energy + energy;
    }
    if (channel.sign * channel.covariance <
        -kOppositeCorrelation * channel.energy)
      channel.sign = -channel.sign;
    for (size_t i = 0; i < mono->size(); ++i)
      (*mono)[i] +=
          channel.sign * share * interleaved[i * num_channels + index];
  }
}

}  // namespace lexivox
