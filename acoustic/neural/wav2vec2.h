#ifndef LEXIVOX_ACOUSTIC_NEURAL_WAV2VEC2_H_
#define LEXIVOX_ACOUSTIC_NEURAL_WAV2VEC2_H_

#include <vector>

#include "acoustic/neural/safetensors.h"
#include "acoustic/neural/transformer.h"
#include "acoustic/neural/wav2vec2_config.h"

namespace lexivox {

// wav2vec 2.0 with its CTC layer (Baevski and others, 2020), in 8 bits but for
// its first and last layers. Convolutions turn samples into frames, one more
// gives those their positions, and transformer blocks follow. It never changes,
// so threads may share it.
class Wav2Vec2 {
 public:
  Wav2Vec2() = default;
  // Throws unless the file has the weights that the config describes.
  Wav2Vec2(const Wav2Vec2Config& config, const Safetensors& file);

  // Between frames, and under each, in samples.
  size_t shift() const { return SamplesOf(2) - SamplesOf(1); }
  size_t SamplesOf(size_t num_frames) const;
  size_t FramesIn(size_t num_samples) const;

  // A row for each frame, of which there must be one.
  RowMatrix Logits(Span<float> samples) const;

  template <class Archive>
  void Serialize(Archive& archive) {
    archive(sizes_, first_weights_, channel_norm_, first_scales_, frame_norm_,
            projection_, last_norm_, last_panels_, last_biases_);
    convolutions_.resize(sizes_.num_convolutions);
    positions_.resize(sizes_.num_position_groups);
    blocks_.resize(sizes_.num_blocks);
    for (Convolution& each : convolutions_)
      archive(each.shape, each.layer, each.norm);
    for (Linear& group : positions_) archive(group);
    for (TransformerBlock& block : blocks_) archive(block);
  }

 private:
  class Reader;

  struct Sizes {
    size_t num_convolutions;
    size_t num_position_groups;
    size_t num_position_taps;
    size_t num_blocks;
    size_t width;
  };

  struct Convolution {
    Wav2Vec2Config::Convolution shape;
    Linear layer;    // Empty for the first.
    LayerNorm norm;  // Empty if it has none.
  };

  FloatFactor FirstLayerFor(Span<float> samples) const;
  RowMatrix Convolve(Span<float> samples, ByteRows* scratch) const;
  void AddPositions(RowMatrix* frames, ByteRows* scratch) const;

  Sizes sizes_ = {};
  // For each channel, its taps and then its bias.
  Array<float> first_weights_;
  LayerNorm channel_norm_;     // Over the window, after that; or empty.
  Array<float> first_scales_;  // On its outputs, which the next layer undoes.
  std::vector<Convolution> convolutions_;
  LayerNorm frame_norm_;
  Linear projection_;
  std::vector<Linear> positions_;  // By group of channels.
  std::vector<TransformerBlock> blocks_;
  LayerNorm last_norm_;
  Array<float> last_panels_;
  Array<float> last_biases_;
};

}  // namespace lexivox

#endif  // LEXIVOX_ACOUSTIC_NEURAL_WAV2VEC2_H_
