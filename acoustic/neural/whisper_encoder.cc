#include "acoustic/neural/whisper_encoder.h"

#include <algorithm>
#include <cmath>

#include "base/cache.h"
#include "base/file.h"
#include "frontend/features/log_mel.h"

namespace lexivox {
namespace {

constexpr size_t kConvolutionTaps = 3;
constexpr size_t kWideningFactor = 4;
constexpr size_t kWhisperHeadWidth = 64;

}  // namespace

// Reads tensors by their names in the `transformers` library.
class WhisperEncoder::Reader {
 public:
  explicit Reader(const Safetensors& file) : file_(file) {
    constexpr size_t kMostWidth = 4096;
    for (const char* prefix : {"", "encoder.", "model.encoder."}) {
      if (file.Has(prefix + std::string("conv1.bias"))) prefix_ = prefix;
    }
    const std::string first = prefix_ + "conv1.bias";
    if (file.Has(first) && file.ShapeOf(first).size() == 1)
      width_ = file.ShapeOf(first)[0];
    if (width_ == 0 || width_ % kWhisperHeadWidth != 0 || width_ > kMostWidth ||
        !HasBlock(0))
      Fail(
          "{}: holds no encoder of Whisper; name a folder with the file of "
          "openai/whisper-base or the like",
          file.name());
  }

  size_t width() const { return width_; }
  uint64_t fingerprint() const { return fingerprint_; }
  bool HasBlock(size_t index) const {
    return file_.Has(fmt::format("{}layers.{}.fc1.bias", prefix_, index));
  }

  std::vector<float> Read(const std::string& name,
                          const Safetensors::Shape& shape) {
    std::vector<float> values = file_.Read(prefix_ + name, shape);
    // Whisper was published in 16 bits, and copies come in 16 or 32.
    const std::vector<Eigen::half> halves(values.begin(), values.end());
    // Heads store the sum, which does not depend on the order of reading.
    fingerprint_ += HashBytes(BytesOf<Eigen::half>(halves), HashBytes(name));
    return values;
  }

  Linear ReadConvolution(const std::string& name, size_t num_inputs) {
    return FloatLayer::Of(
               Read(name + ".weight", {width_, num_inputs, kConvolutionTaps}),
               Read(name + ".bias", {width_}))
        .ByTaps(kConvolutionTaps, num_inputs)
        .Round(kPanelColumns);
  }

  TransformerBlock ReadBlock(size_t index) {
    const std::string name = fmt::format("layers.{}.", index);
    const size_t wide = kWideningFactor * width_;
    const FloatBlock block{
        ReadNorm(name + "self_attn_layer_norm"),
        ReadLayer(name + "self_attn.q_proj", width_, width_),
        FloatLayer::Of(Read(name + "self_attn.k_proj.weight", {width_, width_}),
                       std::vector<float>(width_)),
        ReadLayer(name + "self_attn.v_proj", width_, width_),
        ReadLayer(name + "self_attn.out_proj", width_, width_),
        ReadNorm(name + "final_layer_norm"),
        ReadLayer(name + "fc1", wide, width_),
        ReadLayer(name + "fc2", width_, wide)};
    return {block, width_ / kWhisperHeadWidth, /*keeps_norms=*/false};
  }

 private:
  LayerNorm ReadNorm(const std::string& name) {
    return {Read(name + ".weight", {width_}), Read(name + ".bias", {width_})};
  }

  FloatLayer ReadLayer(const std::string& name, size_t num_outputs,
                       size_t num_inputs) {
    return FloatLayer::Of(Read(name + ".weight", {num_outputs, num_inputs}),
                          Read(name + ".bias", {num_outputs}));
  }

  const Safetensors& file_;
  std::string prefix_;
  size_t width_ = 0;
  uint64_t fingerprint_ = 0;
};

WhisperEncoder::WhisperEncoder(const Safetensors& file) {
  Reader reader(file);
  first_convolution_ = reader.ReadConvolution("conv1", LogMel::kNumBands);
  second_convolution_ = reader.ReadConvolution("conv2", reader.width());
  positions_ =
      reader.Read("embed_positions.weight", {kMostFrames, reader.width()});
  for (; reader.HasBlock(num_blocks_); ++num_blocks_)
    blocks_.push_back(reader.ReadBlock(num_blocks_));
  fingerprint_ = reader.fingerprint();
}

WhisperEncoder WhisperEncoder::Load(const std::string& folder) {
  const std::string path = folder + "/" + kEncoderFile;
  if (!IsRegularFile(path))
    Fail("{}: has no {}; name the folder that holds the encoder's", folder,
         kEncoderFile);
  return CacheEntry("encoder", {path}).LoadOrBuild([&] {
    return WhisperEncoder(Safetensors::Open(path));
  });
}

RowMatrix WhisperEncoder::Convolve(const RowMatrix& bands,
                                   ByteRows* scratch) const {
  const size_t num_frames = bands.rows() / 2;
  RowMatrix padded = RowMatrix::Zero(bands.rows() + 2, bands.cols());
  padded.middleRows(1, bands.rows()) = bands;
  RowMatrix first(bands.rows() + 1, width());
  first.row(0).setZero();
  first_convolution_.Apply(
      {padded.data(), 2 * num_frames, kConvolutionTaps * LogMel::kNumBands,
       LogMel::kNumBands},
      Outcome::kGelu, first.bottomRows(bands.rows()), scratch);
  RowMatrix frames(num_frames, width());
  second_convolution_.Apply(
      {first.data(), num_frames, kConvolutionTaps * width(), 2 * width()},
      Outcome::kGelu, frames, scratch);
  frames += Eigen::Map<const RowMatrix>(positions_.data(), frames.rows(),
                                        frames.cols());
  return frames;
}

RowMatrix WhisperEncoder::Encode(const RowMatrix& bands,
                                 Span<uint32_t> taps) const {
  const auto size = static_cast<Eigen::Index>(width());
  TransformerBlock::Workspace work;
  RowMatrix frames = Convolve(bands, &work.rounded);
  RowMatrix tapped(frames.rows(), taps.size() * width());
  size_t num_applied = 0;
  for (size_t tap = 0; tap < taps.size(); ++tap) {
    for (; num_applied < taps[tap]; ++num_applied)
      blocks_[num_applied].Apply(&frames, &work);
    BestNetworkKernel().normalize_rows(frames, nullptr, nullptr,
                                       tapped.middleCols(tap * size, size));
  }
  return tapped;
}

}  // namespace lexivox
