#include "acoustic/neural/wav2vec2_config.h"

#include <cmath>
#include <utility>

#include "acoustic/ctc/label_set.h"
#include "acoustic/neural/kernels.h"
#include "base/json_file.h"
#include "base/text_reader.h"

namespace lexivox {
namespace {

constexpr const char* kOnlyArchitecture = "Wav2Vec2ForCTC";

// A setting that is missing has the default of `transformers`.
class ConfigReader {
 public:
  ConfigReader(std::string bytes, const std::string& name)
      : json_(ParseJson(std::move(bytes), name)), name_(name) {
    const nlohmann::json kinds = Get("architectures", nlohmann::json::array());
    const nlohmann::json kind = kinds.is_array() && !kinds.empty()
                                    ? kinds[0]
                                    : Get("model_type", "nameless model");
    if (kind != kOnlyArchitecture && kind != "wav2vec2")
      Fail(
          "{}: describes a {}, and only a {} can be run; choose one of those, "
          "or run a CTC model yourself and give its scores with --labels",
          name, Quote(kind.is_string() ? kind.get<std::string>() : kind.dump()),
          kOnlyArchitecture);
  }

  nlohmann::json Get(const char* key, const nlohmann::json& usual) const {
    return json_.contains(key) && !json_[key].is_null() ? json_[key] : usual;
  }

  [[noreturn]] void Refuse(const char* key) const {
    Fail(
        "{}: a wav2vec2 whose {} is {} cannot be run; run it yourself, and "
        "give its scores with --labels",
        name_, key, Quote(Get(key, "as usual").dump()));
  }

  void Expect(const char* key, const nlohmann::json& only) const {
    if (Get(key, only) != only) Refuse(key);
  }

  // Returns whether it is the second.
  bool Choose(const char* key, const nlohmann::json& usual,
              const nlohmann::json& other) const {
    if (Get(key, usual) != other) Expect(key, usual);
    return Get(key, usual) == other;
  }

  size_t Count(const char* key, size_t usual, size_t most) const {
    return CountOf(Get(key, usual), key, most);
  }

  std::vector<size_t> Counts(const char* key, const std::vector<size_t>& usual,
                             size_t most) const {
    std::vector<size_t> counts;
    for (const nlohmann::json& value : Get(key, usual))
      counts.push_back(CountOf(value, key, most));
    if (counts.empty()) Refuse(key);
    return counts;
  }

 private:
  size_t CountOf(const nlohmann::json& value, const char* key,
                 size_t most) const {
    if (!value.is_number_unsigned() || value == 0 || value > most) Refuse(key);
    return value.get<size_t>();
  }

  nlohmann::json json_;
  std::string name_;
};

std::vector<Wav2Vec2Config::Convolution> ConvolutionsOf(
    const ConfigReader& reader) {
  constexpr size_t kMostWidth = 1024;
  constexpr size_t kMostTaps = 64;
  constexpr size_t kMostLayers = 16;
  // In samples. Memory grows with both.
  constexpr size_t kLeastShift = 64;
  constexpr size_t kMostShift = 1600;
  const auto widths =
      reader.Counts("conv_dim", std::vector<size_t>(7, 512), kMostWidth);
  const auto taps =
      reader.Counts("conv_kernel", {10, 3, 3, 3, 3, 2, 2}, kMostTaps);
  const auto strides =
      reader.Counts("conv_stride", {5, 2, 2, 2, 2, 2, 2}, kMostTaps);
  if (widths.size() > kMostLayers || taps.size() != widths.size() ||
      strides.size() != widths.size())
    reader.Refuse("conv_dim");
  std::vector<Wav2Vec2Config::Convolution> layers;
  size_t shift = 1;
  for (size_t i = 0; i < widths.size(); ++i) {
    layers.push_back({widths[i], taps[i], strides[i]});
    if (shift * taps[i] > 4 * kMostShift) reader.Refuse("conv_kernel");
    shift *= strides[i];
    if (shift > kMostShift) reader.Refuse("conv_stride");
  }
  if (shift < kLeastShift) reader.Refuse("conv_stride");
  return layers;
}

}  // namespace

Wav2Vec2Config::Wav2Vec2Config(std::string bytes, const std::string& name) {
  // Those of the largest XLS-R, with two billion weights, rounded up.
  constexpr size_t kMostWidth = 2048;
  constexpr size_t kMostBlocks = 48;
  constexpr size_t kMostPositionTaps = 256;
  const ConfigReader reader(std::move(bytes), name);
  reader.Expect("hidden_act", "gelu");
  reader.Expect("feat_extract_activation", "gelu");
  reader.Expect("add_adapter", false);
  reader.Expect("adapter_attn_dim", nullptr);
  const nlohmann::json epsilon = reader.Get("layer_norm_eps", kNormEpsilon);
  if (!epsilon.is_number() || epsilon.get<float>() != kNormEpsilon)
    reader.Refuse("layer_norm_eps");
  convolutions = ConvolutionsOf(reader);
  convolutions_have_biases = reader.Choose("conv_bias", false, true);
  convolutions_have_norms =
      reader.Choose("feat_extract_norm", "group", "layer");
  norms_come_first = reader.Choose("do_stable_layer_norm", false, true);
  width = reader.Count("hidden_size", 768, kMostWidth);
  wide_width = reader.Count("intermediate_size", 3072, 4 * kMostWidth);
  num_blocks = reader.Count("num_hidden_layers", 12, kMostBlocks);
  num_heads = reader.Count("num_attention_heads", 12, kMostBlocks);
  num_position_taps =
      reader.Count("num_conv_pos_embeddings", 128, kMostPositionTaps);
  num_position_groups =
      reader.Count("num_conv_pos_embedding_groups", 16, kMostBlocks);
  num_labels = reader.Count("vocab_size", 32, kMaxLabels);
  if (width % num_heads != 0) reader.Refuse("num_attention_heads");
  if (width % num_position_groups != 0)
    reader.Refuse("num_conv_pos_embedding_groups");
  const nlohmann::json pad = reader.Get("pad_token_id", size_t{0});
  if (!pad.is_number_unsigned() || pad >= num_labels)
    reader.Refuse("pad_token_id");
  blank = pad.get<int>();
}

uint64_t Wav2Vec2Config::MostFileBytes() const {
  // For biases, norms, the header, and what is left over from pretraining.
  constexpr uint64_t kOtherBytes = uint64_t{32} << 20;
  uint64_t num_weights =
      width * (num_blocks * (4 * width + 2 * wide_width) + num_labels +
               width / num_position_groups * num_position_taps +
               convolutions.back().width);
  size_t num_inputs = 1;
  for (const Convolution& layer : convolutions)
    num_weights +=
        layer.width * layer.num_taps * std::exchange(num_inputs, layer.width);
  return sizeof(float) * num_weights + kOtherBytes;
}

}  // namespace lexivox
