#include "acoustic/neural/transformer.h"

#include <algorithm>
#include <cmath>

namespace lexivox {
namespace {

// So few that their widest form stays cached.
constexpr Eigen::Index kBlockFramesAtOnce = 120;

// The three side by side, with each head padded.
FloatLayer JoinProjections(const FloatBlock& block, Eigen::Index num_heads) {
  const Eigen::Index width = block.queries.weights.rows() / num_heads;
  const Eigen::Index num_outputs = 3 * num_heads * Padded(width);
  FloatLayer all{RowMatrix::Zero(num_outputs, block.queries.weights.cols()),
                 std::vector<float>(num_outputs)};
  Eigen::Index first = 0;
  for (const FloatLayer* part : {&block.queries, &block.keys, &block.values}) {
    const float divisor =
        part == &block.queries ? std::sqrt(static_cast<float>(width)) : 1;
    for (Eigen::Index head = 0; head < num_heads; ++head) {
      all.weights.middleRows(first, width) =
          part->weights.middleRows(head * width, width) / divisor;
      for (Eigen::Index i = 0; i < width; ++i)
        all.biases[first + i] = part->biases[head * width + i] / divisor;
      first += Padded(width);
    }
  }
  return all;
}

FloatLayer FromPaddedHeads(const FloatLayer& mix, Eigen::Index num_heads) {
  const Eigen::Index width = mix.weights.cols() / num_heads;
  FloatLayer padded{
      RowMatrix::Zero(mix.weights.rows(), num_heads * Padded(width)),
      mix.biases};
  for (Eigen::Index head = 0; head < num_heads; ++head)
    padded.weights.middleCols(head * Padded(width), width) =
        mix.weights.middleCols(head * width, width);
  return padded;
}

}  // namespace

FloatLayer FloatLayer::Of(const std::vector<float>& values,
                          std::vector<float> biases) {
  return {Eigen::Map<const RowMatrix>(values.data(), biases.size(),
                                      values.size() / biases.size()),
          std::move(biases)};
}

FloatLayer FloatLayer::ByTaps(size_t num_taps, size_t frame_width) const {
  const size_t num_inputs = weights.cols() / num_taps;
  FloatLayer layer{RowMatrix::Zero(weights.rows(), num_taps * frame_width),
                   biases};
  for (Eigen::Index output = 0; output < weights.rows(); ++output)
    Eigen::Map<RowMatrix>(layer.weights.row(output).data(), num_taps,
                          frame_width)
        .leftCols(num_inputs) =
        Eigen::Map<const RowMatrix>(weights.row(output).data(), num_inputs,
                                    num_taps)
            .transpose();
  return layer;
}

Linear FloatLayer::Round(size_t input_multiple) const {
  RowMatrix padded = RowMatrix::Zero(Padded(weights.rows()),
                                     RoundUp(weights.cols(), input_multiple));
  padded.topLeftCorner(weights.rows(), weights.cols()) = weights;
  std::vector<float> all_biases = biases;
  all_biases.resize(padded.rows());
  return {padded, all_biases};
}

void LayerNorm::Apply(Grid<const float> values, Grid<float> normalized) const {
  values.num_columns = gains.size();
  if (gains.size() % kPanelColumns == 0)
    return BestNetworkKernel().normalize_rows(values, gains.data(),
                                              biases.data(), normalized);
  for (size_t i = 0; i < values.num_rows; ++i) {
    Eigen::Map<Eigen::RowVectorXf> row(normalized.row(i), gains.size());
    row = AsRow({values.row(i), gains.size()});
    row.array() -= row.mean();
    row /= std::sqrt(row.array().square().mean() + kNormEpsilon);
    row = row.cwiseProduct(AsRow(gains)) + AsRow(biases);
  }
}

// A few large gains would coarsen the rounding of the other inputs, so the
// weights take half of each.
TransformerBlock::Entrance::Entrance(const LayerNorm& norm, FloatLayer next,
                                     bool keeps_norm)
    : kept(keeps_norm ? norm : LayerNorm()) {
  constexpr float kLeastGain = 1e-3F;
  std::vector<float> gains(norm.gains.begin(), norm.gains.end());
  std::vector<float> biases(norm.biases.begin(), norm.biases.end());
  std::vector<float> moved;
  for (size_t input = 0; input < gains.size(); ++input) {
    moved.push_back(std::sqrt(std::abs(gains[input]) + kLeastGain));
    gains[input] /= moved.back();
    biases[input] /= moved.back();
  }
  next.weights.array().rowwise() *= AsRow(moved).array();
  for_layer = {std::move(gains), std::move(biases)};
  layer = next.Round();
}

void TransformerBlock::Entrance::Apply(Grid<float> frames, Outcome outcome,
                                       Grid<float> outputs,
                                       Workspace* work) const {
  const Grid<const float> inputs(frames.data, frames.num_rows,
                                 frames.num_columns, frames.stride);
  auto normalized = work->normalized.topRows(frames.num_rows);
  for_layer.Apply(inputs, normalized);
  if (!kept.gains.empty()) kept.Apply(inputs, frames);
  layer.Apply(normalized, outcome, outputs, &work->rounded);
}

TransformerBlock::TransformerBlock(const FloatBlock& block, size_t num_heads,
                                   bool keeps_norms)
    : head_width_(Padded(block.mix.weights.cols() / num_heads)),
      attention_(block.attention_norm, JoinProjections(block, num_heads),
                 keeps_norms),
      mix_(FromPaddedHeads(block.mix, num_heads).Round()),
      network_(block.network_norm, block.widen, keeps_norms),
      narrow_(block.narrow.Round()) {}

void TransformerBlock::Apply(RowMatrix* frames, Workspace* work) const {
  const Eigen::Index num_frames = frames->rows();
  if (work->attended.rows() != num_frames) {
    const Eigen::Index projections = Padded(attention_.layer.num_outputs());
    work->normalized.setZero(kBlockFramesAtOnce, frames->cols());
    work->projected.resize(Padded(num_frames), projections);
    work->projected.bottomRows(Padded(num_frames) - num_frames).setZero();
    work->attended.resize(num_frames, projections / 3);
    work->wide.resize(kBlockFramesAtOnce, Padded(network_.layer.num_outputs()));
  }
  const auto for_each_part = [&](const auto& use) {
    for (Eigen::Index i = 0; i < num_frames; i += kBlockFramesAtOnce)
      use(i, std::min(kBlockFramesAtOnce, num_frames - i));
  };
  for_each_part([&](Eigen::Index first, Eigen::Index count) {
    attention_.Apply(frames->middleRows(first, count), Outcome::kStored,
                     work->projected.middleRows(first, count), work);
  });
  work->attention.Apply(work->projected, head_width_, &work->attended);
  mix_.Apply(work->attended, Outcome::kAdded, *frames, &work->rounded);
  for_each_part([&](Eigen::Index first, Eigen::Index count) {
    auto part = frames->middleRows(first, count);
    auto wide = work->wide.topRows(count);
    network_.Apply(part, Outcome::kGelu, wide, work);
    narrow_.Apply(wide, Outcome::kAdded, part, &work->rounded);
  });
}

}  // namespace lexivox
