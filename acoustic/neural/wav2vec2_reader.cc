#include <cmath>
#include <string>
#include <utility>

#include "acoustic/neural/wav2vec2.h"
#include "base/error.h"

namespace lexivox {

// Reads tensors by their names in the `transformers` library.
class Wav2Vec2::Reader {
 public:
  Reader(const Wav2Vec2Config& config, const Safetensors& file)
      : config_(config), file_(file) {}

  LayerNorm ReadNorm(const std::string& name, size_t width) const {
    return {Read(name + ".weight", {width}), Read(name + ".bias", {width})};
  }

  FloatLayer ReadLayer(const std::string& name, size_t num_outputs,
                       size_t num_inputs) const {
    return FloatLayer::Of(Read(name + ".weight", {num_outputs, num_inputs}),
                          Read(name + ".bias", {num_outputs}));
  }

  void ReadConvolutions(Wav2Vec2* model) const {
    size_t num_inputs = 1;
    for (const auto& shape : config_.convolutions) {
      const bool is_first = model->convolutions_.empty();
      const std::string name = fmt::format("feature_extractor.conv_layers.{}.",
                                           model->convolutions_.size());
      FloatLayer layer = FloatLayer::Of(
          Read(name + "conv.weight", {shape.width, num_inputs, shape.num_taps}),
          config_.convolutions_have_biases
              ? Read(name + "conv.bias", {shape.width})
              : std::vector<float>(shape.width));
      Convolution& added = model->convolutions_.emplace_back();
      added.shape = shape;
      if (config_.convolutions_have_norms || is_first)
        (config_.convolutions_have_norms ? added.norm : model->channel_norm_) =
            ReadNorm(name + "layer_norm", shape.width);
      if (is_first) {
        RowMatrix all(shape.width, shape.num_taps + 1);
        all << layer.weights, AsRow(layer.biases).transpose();
        model->first_weights_ =
            std::vector(all.data(), all.data() + all.size());
      } else {
        if (model->convolutions_.size() == 2) EvenOutChannels(&layer, model);
        added.layer = layer.ByTaps(shape.num_taps, Padded(num_inputs)).Round();
      }
      num_inputs = shape.width;
    }
  }

  // Each tap is stored as a length and a direction.
  std::vector<Linear> ReadPositions() const {
    const std::string name = "encoder.pos_conv_embed.conv.";
    const bool is_older = file_.Has(FullName(name + "weight_g"));
    const size_t num_taps = config_.num_position_taps;
    const size_t width = config_.width / config_.num_position_groups;
    const std::vector<float> lengths = Read(
        name + (is_older ? "weight_g" : "parametrizations.weight.original0"),
        {1, 1, num_taps});
    std::vector<float> weights = Read(
        name + (is_older ? "weight_v" : "parametrizations.weight.original1"),
        {config_.width, width, num_taps});
    Eigen::Map<Eigen::MatrixXf> by_tap(weights.data(), num_taps,
                                       config_.width * width);
    for (size_t tap = 0; tap < num_taps; ++tap) {
      by_tap.row(tap).normalize();
      by_tap.row(tap) *= lengths[tap];
    }
    const FloatLayer all =
        FloatLayer::Of(weights, Read(name + "bias", {config_.width}))
            .ByTaps(num_taps, RoundUp(width, kPanelColumns));
    std::vector<Linear> groups;
    for (size_t first = 0; first < config_.width; first += width) {
      const float* const biases = &all.biases[first];
      groups.push_back(FloatLayer{
          all.weights.middleRows(first, width),
          {biases,
           biases + width}}.Round(kPanelColumns));
    }
    return groups;
  }

  // Takes the norm that waits for the next layers, and leaves the next such.
  TransformerBlock ReadBlock(size_t index, LayerNorm* waiting) const {
    const std::string name = fmt::format("encoder.layers.{}.", index);
    const size_t width = config_.width;
    FloatBlock block{ReadNorm(name + "layer_norm", width),
                     ReadLayer(name + "attention.q_proj", width, width),
                     ReadLayer(name + "attention.k_proj", width, width),
                     ReadLayer(name + "attention.v_proj", width, width),
                     ReadLayer(name + "attention.out_proj", width, width),
                     ReadNorm(name + "final_layer_norm", width),
                     ReadLayer(name + "feed_forward.intermediate_dense",
                               config_.wide_width, width),
                     ReadLayer(name + "feed_forward.output_dense", width,
                               config_.wide_width)};
    if (!config_.norms_come_first) {
      std::swap(block.attention_norm, block.network_norm);
      std::swap(block.attention_norm, *waiting);
    }
    return {block, config_.num_heads, !config_.norms_come_first};
  }

 private:
  // The first layer's channels differ thirtyfold in size, and so do the weights
  // on them. Sharing that evenly halves the error of rounding both.
  static void EvenOutChannels(FloatLayer* second, Wav2Vec2* model) {
    constexpr float kLeastSize = 0.02F;
    constexpr float kLeastWeight = 1e-4F;
    const LayerNorm& norm = model->channel_norm_.gains.empty()
                                ? model->convolutions_[0].norm
                                : model->channel_norm_;
    const size_t num_taps = model->convolutions_[1].shape.num_taps;
    std::vector<float> scales;
    for (const float gain : norm.gains) {
      auto weights =
          second->weights.middleCols(scales.size() * num_taps, num_taps);
      const float size =
          std::sqrt(weights.array().square().mean()) + kLeastWeight;
      scales.push_back(std::sqrt(size / (std::abs(gain) + kLeastSize)));
      weights /= scales.back();
    }
    model->first_scales_ = std::move(scales);
  }

  static std::string FullName(const std::string& name) {
    return name.find("lm_head") == 0 ? name : "wav2vec2." + name;
  }

  std::vector<float> Read(const std::string& name,
                          const Safetensors::Shape& shape) const {
    return file_.Read(FullName(name), shape);
  }

  const Wav2Vec2Config& config_;
  const Safetensors& file_;
};

Wav2Vec2::Wav2Vec2(const Wav2Vec2Config& config, const Safetensors& file)
    : sizes_{config.convolutions.size(), config.num_position_groups,
             config.num_position_taps, config.num_blocks, config.width} {
  if (file.num_bytes() > config.MostFileBytes())
    Fail("{}: is too large, at {} MB, for the model of its {}; get both again",
         file.name(), file.num_bytes() / 1000000, kHubConfigFile);
  const Reader reader(config, file);
  // First, as a model that was never taught its labels lacks just this.
  const FloatLayer last =
      reader.ReadLayer("lm_head", config.num_labels, config.width);
  RowMatrix padded = RowMatrix::Zero(Padded(config.num_labels), config.width);
  padded.topRows(config.num_labels) = last.weights;
  FloatFactor factor;
  factor.SetTransposed(padded);
  last_panels_ = std::vector(factor.panels(), factor.panels() + padded.size());
  last_biases_ = std::vector(last.biases);

  reader.ReadConvolutions(this);
  const size_t num_features = config.convolutions.back().width;
  frame_norm_ = reader.ReadNorm("feature_projection.layer_norm", num_features);
  projection_ = reader
                    .ReadLayer("feature_projection.projection", config.width,
                               num_features)
                    .Round();
  positions_ = reader.ReadPositions();
  last_norm_ = reader.ReadNorm("encoder.layer_norm", config.width);
  for (size_t i = 0; i < config.num_blocks; ++i)
    blocks_.push_back(reader.ReadBlock(i, &last_norm_));
}

}  // namespace lexivox
