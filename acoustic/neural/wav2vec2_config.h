#ifndef LEXIVOX_ACOUSTIC_NEURAL_WAV2VEC2_CONFIG_H_
#define LEXIVOX_ACOUSTIC_NEURAL_WAV2VEC2_CONFIG_H_

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

namespace lexivox {

inline constexpr const char* kHubConfigFile = "config.json";

// The shape of a Wav2Vec2ForCTC, from the config.json of `transformers`.
struct Wav2Vec2Config {
  struct Convolution {
    size_t width;
    size_t num_taps;
    size_t stride;
  };

  // Throws for any other kind of model, naming that.
  Wav2Vec2Config(std::string bytes, const std::string& name);

  // No file of such weights is larger.
  uint64_t MostFileBytes() const;

  std::vector<Convolution> convolutions;
  bool convolutions_have_biases;
  // Otherwise only the first has a norm, of each channel over the window.
  bool convolutions_have_norms;
  // XLS-R's "stable layer norm". Otherwise each norm follows a sum.
  bool norms_come_first;
  size_t width;
  size_t wide_width;
  size_t num_blocks;
  size_t num_heads;
  size_t num_position_taps;
  size_t num_position_groups;
  size_t num_labels;
  int blank;
};

}  // namespace lexivox

#endif  // LEXIVOX_ACOUSTIC_NEURAL_WAV2VEC2_CONFIG_H_
