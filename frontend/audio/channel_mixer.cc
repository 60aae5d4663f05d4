#include "frontend/audio/channel_mixer.h"

#include <algorithm>
#include <cmath>

namespace lexivox {

void ChannelMixer::Mix(Span<float> interleaved, std::vector<float>* mono) {
  constexpr double kMemorySamples = 200000;
  // Unrelated channels stay below this, so their signs never flip.
  constexpr double kOppositeCorrelation = 0.4;
  constexpr double kRoundingError = 1e-9;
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
    double own_sum = 0;
    double others_sum = 0;
    for (size_t i = 0; i < mono->size() && index > 0; ++i) {
      const double own = interleaved[i * num_channels + index] * share;
      const double others = (*mono)[i] / static_cast<double>(index);
      own_sum += own;
      others_sum += others;
      covariance += own * others;
      energy += (own * own + others * others) / 2;
    }
    // DC offsets say nothing of the phase.
    const auto count = static_cast<double>(std::max<size_t>(mono->size(), 1));
    covariance -= own_sum * others_sum / count;
    energy -= (own_sum * own_sum + others_sum * others_sum) / 2 / count;
    if (std::isfinite(energy)) {
      channel.covariance = decay * channel.covariance + covariance;
      channel.energy = decay * channel.energy + energy;
    }
    if (channel.sign * channel.covariance <
        -kOppositeCorrelation * channel.energy - kRoundingError)
      channel.sign = -channel.sign;
    for (size_t i = 0; i < mono->size(); ++i)
      (*mono)[i] +=
          channel.sign * share * interleaved[i * num_channels + index];
  }
}

void TakeChannel(Span<float> interleaved, int num_channels, int channel,
                 std::vector<float>* samples) {
  samples->resize(interleaved.size() / num_channels);
  for (size_t i = 0; i < samples->size(); ++i)
    (*samples)[i] = interleaved[i * num_channels + channel];
}

}  // namespace lexivox
