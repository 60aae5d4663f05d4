#include "tests/support/neural_models.h"

#include <cmath>

#include "acoustic/gmm/scoring/matrix_product.h"
#include "tools/hub/models.h"
#include "training/dice.h"

namespace lexivox {
namespace {

// Here a column is a frame.
class PlainEncoder {
 public:
  using Frames = Eigen::MatrixXf;

  explicit PlainEncoder(const Safetensors& file) : file_(file) {}

  Frames Embed(const Frames& bands) const {
    const Frames frames = Convolve("conv2", Convolve("conv1", bands, 1), 2);
    return frames + Tensor("embed_positions.weight").leftCols(frames.cols());
  }

  Frames ApplyBlock(uint32_t index, Frames frames) const {
    const std::string name = "layers." + std::to_string(index) + ".";
    frames += Attend(name + "self_attn.",
                     Norm(name + "self_attn_layer_norm", frames));
    const Frames normalized = Norm(name + "final_layer_norm", frames);
    return frames + Dense(name + "fc2", Gelu(Dense(name + "fc1", normalized)));
  }

  static Frames Standardized(Frames frames) {
    for (auto frame : frames.colwise()) {
      frame.array() -= frame.mean();
      frame /= std::sqrt(frame.array().square().mean() + 1e-5F);
    }
    return frames;
  }

 private:
  // With a column for each of its first index.
  Eigen::MatrixXf Tensor(const std::string& short_name) const {
    const std::string name = "model.encoder." + short_name;
    const std::vector<float> values = file_.Read(name, file_.ShapeOf(name));
    const auto size = static_cast<Eigen::Index>(file_.ShapeOf(name)[0]);
    return Eigen::Map<const Eigen::MatrixXf>(
        values.data(), static_cast<Eigen::Index>(values.size()) / size, size);
  }

  static Frames Gelu(Frames frames) {
    for (float& x : frames.reshaped()) x *= std::erfc(-x / std::sqrt(2.0F)) / 2;
    return frames;
  }

  Frames Dense(const std::string& name, const Frames& frames) const {
    Frames outputs =
        Product(frames.transpose(), Tensor(name + ".weight")).transpose();
    if (file_.Has("model.encoder." + name + ".bias"))
      outputs.colwise() += Tensor(name + ".bias").reshaped();
    return outputs;
  }

  Frames Norm(const std::string& name, const Frames& frames) const {
    const Eigen::VectorXf gains = Tensor(name + ".weight").reshaped();
    const Eigen::VectorXf biases = Tensor(name + ".bias").reshaped();
    return (gains.asDiagonal() * Standardized(frames)).colwise() + biases;
  }

  Frames Convolve(const std::string& name, const Frames& frames,
                  int stride) const {
    Frames taps = Frames::Zero(3 * frames.rows(), frames.cols() / stride);
    for (Eigen::Index i = 0; i < taps.size(); ++i) {
      const Eigen::Index row = i % taps.rows();
      const Eigen::Index frame = i / taps.rows() * stride + row % 3 - 1;
      if (frame >= 0 && frame < frames.cols()) taps(i) = frames(row / 3, frame);
    }
    return Gelu(Dense(name, taps));
  }

  Frames Attend(const std::string& name, const Frames& frames) const {
    const Frames queries = Dense(name + "q_proj", frames);
    const Frames keys = Dense(name + "k_proj", frames);
    Frames values = Dense(name + "v_proj", frames);
    for (Eigen::Index head = 0; head < frames.rows(); head += 64) {
      Frames weights = Product(keys.middleRows(head, 64).transpose(),
                               queries.middleRows(head, 64) / 8);
      for (auto column : weights.colwise()) {
        column = (column.array() - column.maxCoeff()).exp();
        column /= column.sum();
      }
      values.middleRows(head, 64) =
          Product(values.middleRows(head, 64), weights);
    }
    return Dense(name + "out_proj", values);
  }

  const Safetensors& file_;
};

}  // namespace

const std::string& TinyEncoderFolder() {
  static const std::string kFolder = GetEncoder(kHubEncoders[1]);
  return kFolder;
}

const Model& TinyModel() {
  static const Model kModel = [] {
    TinyEncoderFolder();
    ModelOptions options;
    options.acoustic_model = "neural-tiny";
    return Model(options);
  }();
  return kModel;
}

RowMatrix EncodePlainly(const Safetensors& file, const RowMatrix& bands,
                        Span<uint32_t> taps) {
  const PlainEncoder encoder(file);
  Eigen::MatrixXf frames = encoder.Embed(bands.transpose());
  RowMatrix tapped(frames.cols(), taps.size() * frames.rows());
  uint32_t block = 0;
  for (size_t tap = 0; tap < taps.size(); ++tap) {
    while (block < taps[tap]) frames = encoder.ApplyBlock(block++, frames);
    tapped.middleCols(tap * frames.rows(), frames.rows()) =
        PlainEncoder::Standardized(frames).transpose();
  }
  return tapped;
}

RowMatrix RandomRows(Eigen::Index num_rows, Eigen::Index num_columns,
                     int seed) {
  Dice dice(seed);
  RowMatrix rows(num_rows, num_columns);
  for (float& value : rows.reshaped()) value = dice.Between(-1, 1);
  return rows;
}

}  // namespace lexivox
