#include "acoustic/neural/wav2vec2.h"

#include <algorithm>
#include <cmath>

namespace lexivox {

size_t Wav2Vec2::SamplesOf(size_t num_frames) const {
  for (auto each = convolutions_.rbegin(); each != convolutions_.rend(); ++each)
    num_frames = (num_frames - 1) * each->shape.stride + each->shape.num_taps;
  return num_frames;
}

size_t Wav2Vec2::FramesIn(size_t num_samples) const {
  return num_samples < SamplesOf(1)
             ? 0
             : 1 + (num_samples - SamplesOf(1)) / shift();
}

// The first layer is linear, so each channel's mean and variance over the
// window follow from those of the taps, and its norm becomes a part of it.
FloatFactor Wav2Vec2::FirstLayerFor(Span<float> samples) const {
  const auto [width, num_taps, stride] = convolutions_[0].shape;
  RowMatrix weights = RowMatrix::Zero(Padded(width), num_taps + 1);
  weights.topRows(width) =
      Eigen::Map<const RowMatrix>(first_weights_.data(), width, num_taps + 1);
  if (!channel_norm_.gains.empty()) {
    const size_t count = 1 + (samples.size() - num_taps) / stride;
    const Eigen::MatrixXd taps =
        Eigen::Map<const Eigen::MatrixXf, 0, Eigen::OuterStride<>>(
            samples.data(), num_taps, count, Eigen::OuterStride<>(stride))
            .cast<double>();
    const Eigen::VectorXd means = taps.rowwise().mean();
    const Eigen::MatrixXd covariances =
        taps * taps.transpose() / static_cast<double>(count) -
        means * means.transpose();
    for (size_t i = 0; i < width; ++i) {
      const Eigen::VectorXd own = weights.row(i).head(num_taps).cast<double>();
      const double gain =
          channel_norm_.gains[i] /
          std::sqrt(std::abs(own.dot(covariances * own)) + kNormEpsilon);
      weights.row(i) *= static_cast<float>(gain);
      weights(i, num_taps) =
          static_cast<float>(channel_norm_.biases[i] - gain * own.dot(means));
    }
  }
  FloatFactor factor;
  factor.SetTransposed(weights);
  return factor;
}

RowMatrix Wav2Vec2::Convolve(Span<float> samples, ByteRows* scratch) const {
  // The first layer gives 64 rows for each, which should stay cached.
  constexpr size_t kFramesAtOnce = 24;
  const FloatFactor first_layer = FirstLayerFor(samples);
  const size_t num_frames = FramesIn(samples.size());
  RowMatrix frames(num_frames, projection_.num_outputs());
  std::vector<RowMatrix> outputs(convolutions_.size());
  RowMatrix taps;
  for (size_t first = 0; first < num_frames; first += kFramesAtOnce) {
    const size_t count = std::min(kFramesAtOnce, num_frames - first);
    size_t num_rows = SamplesOf(count);
    for (size_t i = 0; i < convolutions_.size(); ++i) {
      const auto& [shape, layer, norm] = convolutions_[i];
      const Outcome outcome =
          norm.gains.empty() ? Outcome::kGelu : Outcome::kStored;
      num_rows = 1 + (num_rows - shape.num_taps) / shape.stride;
      outputs[i].resize(num_rows, Padded(shape.width));
      if (i == 0) {
        taps.setOnes(num_rows, shape.num_taps + 1);
        taps.leftCols(shape.num_taps) =
            Eigen::Map<const RowMatrix, 0, Eigen::OuterStride<>>(
                &samples[first * shift()], num_rows, shape.num_taps,
                Eigen::OuterStride<>(shape.stride));
        first_layer.Multiply(taps, outcome, outputs[i]);
      } else {
        const size_t width = outputs[i - 1].cols();
        if (i == 1)
          outputs[0].leftCols(first_scales_.size()).array().rowwise() *=
              AsRow(first_scales_).array();
        layer.Apply({outputs[i - 1].data(), num_rows, shape.num_taps * width,
                     shape.stride * width},
                    outcome, outputs[i], scratch);
      }
      if (outcome == Outcome::kGelu) continue;
      norm.Apply(outputs[i], outputs[i]);
      BestNetworkKernel().gelu_rows(outputs[i]);
    }
    frame_norm_.Apply(outputs.back(), outputs.back());
    projection_.Apply(outputs.back(), Outcome::kStored,
                      frames.middleRows(first, count), scratch);
  }
  return frames;
}

void Wav2Vec2::AddPositions(RowMatrix* frames, ByteRows* scratch) const {
  constexpr size_t kFramesAtOnce = 60;
  const size_t num_frames = frames->rows();
  const size_t num_taps = sizes_.num_position_taps;
  const size_t width = sizes_.width / positions_.size();
  const size_t stride = RoundUp(width, kPanelColumns);
  RowMatrix inputs = RowMatrix::Zero(num_frames + num_taps, stride);
  RowMatrix outputs(num_frames, Padded(width));
  for (size_t group = 0; group < positions_.size(); ++group) {
    auto own = frames->middleCols(group * width, width);
    inputs.block(num_taps / 2, 0, num_frames, width) = own;
    for (size_t first = 0; first < num_frames; first += kFramesAtOnce) {
      const size_t count = std::min(kFramesAtOnce, num_frames - first);
      positions_[group].Apply(
          {inputs.row(first).data(), count, num_taps * stride, stride},
          Outcome::kGelu, outputs.middleRows(first, count), scratch);
    }
    own += outputs.leftCols(width);
  }
}

RowMatrix Wav2Vec2::Logits(Span<float> samples) const {
  TransformerBlock::Workspace work;
  RowMatrix frames = Convolve(samples, &work.rounded);
  AddPositions(&frames, &work.rounded);
  for (const TransformerBlock& block : blocks_) block.Apply(&frames, &work);
  last_norm_.Apply(frames, frames);
  RowMatrix logits(frames.rows(), Padded(last_biases_.size()));
  BestNetworkKernel().multiply_floats(frames.leftCols(sizes_.width),
                                      last_panels_.data(), Outcome::kStored,
                                      logits);
  return logits.leftCols(last_biases_.size()).rowwise() + AsRow(last_biases_);
}

}  // namespace lexivox
