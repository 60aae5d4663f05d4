#include "acoustic/neural/whisper_encoder.h"

#include <algorithm>
#include <cmath>

#include "acoustic/neural/attention.h"
#include "base/cache.h"
#include "base/file.h"
#include "frontend/features/log_mel.h"

namespace lexivox {
namespace {

constexpr size_t kConvolutionTaps = 3;
constexpr size_t kWideningFactor = 4;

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
    if (width_ == 0 || width_ % Attention::kHeadWidth != 0 ||
        width_ > kMostWidth || !HasBlock(0))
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

  // Its taps come first, as the frames lie end to end.
  Linear ReadConvolution(const std::string& name, size_t num_inputs) {
    std::vector<float> weights =
        Read(name + ".weight", {width_, num_inputs, kConvolutionTaps});
    const size_t size = num_inputs * kConvolutionTaps;
    for (size_t output = 0; output < width_; ++output) {
      float* const row = &weights[output * size];
      Eigen::Map<RowMatrix>(row, kConvolutionTaps, num_inputs) =
          Eigen::Map<RowMatrix>(row, num_inputs, kConvolutionTaps)
              .transpose()
              .eval();
    }
    return {{weights.data(), width_, size, size},
            Read(name + ".bias", {width_})};
  }

  Block ReadBlock(size_t index) {
    const std::string name = fmt::format("layers.{}.", index);
    const size_t wide = kWideningFactor * width_;
    Block block;
    block.queries_keys_values =
        ReadNorm(name + "self_attn_layer_norm",
                 ReadProjections(name + "self_attn."), &block.attention_norm);
    block.mix = ReadLayer(name + "self_attn.out_proj", width_, width_).Round();
    block.widen =
        ReadNorm(name + "final_layer_norm",
                 ReadLayer(name + "fc1", wide, width_), &block.network_norm);
    block.narrow = ReadLayer(name + "fc2", width_, wide).Round();
    return block;
  }

 private:
  struct FloatLayer {
    Linear Round() const {
      const size_t depth = weights.size() / biases.size();
      return {{weights.data(), biases.size(), depth, depth}, biases};
    }

    std::vector<float> weights;
    std::vector<float> biases;
  };

  // Returns the layer that follows it. A few large gains would coarsen the
  // rounding of the other inputs, so the weights take half of each.
  Linear ReadNorm(const std::string& name, FloatLayer next, Norm* norm) {
    constexpr float kLeastGain = 1e-3F;
    std::vector<float> gains = Read(name + ".weight", {width_});
    std::vector<float> biases = Read(name + ".bias", {width_});
    for (size_t input = 0; input < width_; ++input) {
      const float moved = std::sqrt(std::abs(gains[input]) + kLeastGain);
      gains[input] /= moved;
      biases[input] /= moved;
      for (size_t i = input; i < next.weights.size(); i += width_)
        next.weights[i] *= moved;
    }
    *norm = {std::move(gains), std::move(biases)};
    return next.Round();
  }

  FloatLayer ReadLayer(const std::string& name, size_t num_outputs,
                       size_t num_inputs) {
    return {Read(name + ".weight", {num_outputs, num_inputs}),
            Read(name + ".bias", {num_outputs})};
  }

  FloatLayer ReadProjections(const std::string& name) {
    FloatLayer all = ReadLayer(name + "q_proj", width_, width_);
    for (std::vector<float>* queries : {&all.weights, &all.biases}) {
      for (float& value : *queries)
        value /= std::sqrt(float{Attention::kHeadWidth});
    }
    const auto append = [](const std::vector<float>& more,
                           std::vector<float>* values) {
      values->insert(values->end(), more.begin(), more.end());
    };
    append(Read(name + "k_proj.weight", {width_, width_}), &all.weights);
    append(Read(name + "v_proj.weight", {width_, width_}), &all.weights);
    all.biases.resize(2 * width_);  // The keys have none.
    append(Read(name + "v_proj.bias", {width_}), &all.biases);
    return all;
  }

  const Safetensors& file_;
  std::string prefix_;
  size_t width_ = 0;
  uint64_t fingerprint_ = 0;
};

struct WhisperEncoder::Workspace {
  // So few that their widest form stays cached.
  static constexpr Eigen::Index kFramesAtOnce = 120;

  Workspace(Eigen::Index num_frames, Eigen::Index width)
      : narrow(num_frames, width),
        projected(RoundUp(num_frames, kTileColumns), 3 * width),
        wide(kFramesAtOnce, kWideningFactor * width) {
    projected.bottomRows(projected.rows() - num_frames).setZero();
  }

  RowMatrix narrow;
  RowMatrix projected;
  RowMatrix wide;
  ByteRows rounded;
  Attention attention;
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
    return WhisperEncoder(Safetensors(File::OpenForReading(path).Map(), path));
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

void WhisperEncoder::Apply(const Block& block, RowMatrix* frames,
                           Workspace* work) {
  const Eigen::Index num_frames = frames->rows();
  const auto for_each_part = [&](const auto& use) {
    for (Eigen::Index i = 0; i < num_frames; i += Workspace::kFramesAtOnce)
      use(i, std::min(Workspace::kFramesAtOnce, num_frames - i));
  };
  const auto normalized = [&](const Norm& norm, const auto& part) {
    auto result = work->narrow.topRows(part.rows());
    BestNetworkKernel().normalize_rows(part, norm.gains.data(),
                                       norm.biases.data(), result);
    return result;
  };
  for_each_part([&](Eigen::Index first, Eigen::Index count) {
    block.queries_keys_values.Apply(
        normalized(block.attention_norm, frames->middleRows(first, count)),
        Outcome::kStored, work->projected.middleRows(first, count),
        &work->rounded);
  });
  work->attention.Apply(work->projected, &work->narrow);
  block.mix.Apply(work->narrow, Outcome::kAdded, *frames, &work->rounded);
  for_each_part([&](Eigen::Index first, Eigen::Index count) {
    auto part = frames->middleRows(first, count);
    auto wide = work->wide.topRows(count);
    block.widen.Apply(normalized(block.network_norm, part), Outcome::kGelu,
                      wide, &work->rounded);
    block.narrow.Apply(wide, Outcome::kAdded, part, &work->rounded);
  });
}

RowMatrix WhisperEncoder::Encode(const RowMatrix& bands,
                                 Span<uint32_t> taps) const {
  const auto size = static_cast<Eigen::Index>(width());
  Workspace work(bands.rows() / 2, size);
  RowMatrix frames = Convolve(bands, &work.rounded);
  RowMatrix tapped(frames.rows(), taps.size() * width());
  size_t num_applied = 0;
  for (size_t tap = 0; tap < taps.size(); ++tap) {
    for (; num_applied < taps[tap]; ++num_applied)
      Apply(blocks_[num_applied], &frames, &work);
    BestNetworkKernel().normalize_rows(frames, nullptr, nullptr,
                                       tapped.middleCols(tap * size, size));
  }
  return tapped;
}

}  // namespace lexivox
