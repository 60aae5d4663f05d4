#include "acoustic/gmm/scoring/scorer.h"

#include <algorithm>
#include <utility>

#include "acoustic/gmm/scoring/fixed_point.h"

namespace lexivox {

namespace {

Eigen::MatrixXf MeansOfRuns(const Eigen::Ref<const Eigen::MatrixXf>& features,
                            Eigen::Index length) {
  Eigen::MatrixXf means(features.rows(),
                        (features.cols() + length - 1) / length);
  for (Eigen::Index i = 0; i < means.cols(); ++i)
    means.col(i) =
        features
            .middleCols(i * length,
                        std::min(length, features.cols() - i * length))
            .rowwise()
            .mean();
  return means;
}

}  // namespace

Scorer::Scorer(const GaussianMixtures& mixtures, const PackedMixtures& packed,
               float density_beam, Kernel kernel)
    : kernel_(kernel) {
  job_.num_streams = 1;
  if (packed.fixed_gaussians.empty()) {
    job_.stream_starts = mixtures.stream_starts.data();
    job_.num_streams = mixtures.num_streams();
  }
  job_.density_beam = density_beam;
  Reset(packed);
}

void Scorer::Reset(const PackedMixtures& packed, const SenoneGraph* graph,
                   size_t outline_step) {
  packed_ = &packed;
  frames_.clear();
  offsets_.clear();
  num_popped_ = 0;
  exact_.reset();
  if (!packed.densities.empty()) exact_.emplace(packed, kernel_);
  frames_in_row_ = exact_ ? outline_step : 1;
  lookahead_.reset();
  if (graph != nullptr) lookahead_.emplace(*graph, kernel_);

  job_.is_outline = exact_.has_value();
  job_.blocks = packed.blocks.data();
  job_.num_blocks = packed.blocks.size();
  job_.num_senones =
      packed.blocks.back().first_senone + packed.blocks.back().num_senones;
  job_.num_features = packed.num_features;
  job_.gaussians = packed.gaussians.data();
  job_.weights = packed.weights.empty() ? nullptr : packed.weights.data();
  job_.fixed_gaussians =
      packed.fixed_gaussians.empty() ? nullptr : packed.fixed_gaussians.data();
  job_.fixed_scale = packed.fixed_scale;
  // A row starts with a line of zeros, for the senones that take no frame.
  job_.cost_stride =
      (job_.num_senones + kColumnTile) / kLineFloats * kLineFloats +
      2 * kLineFloats;
  uint64_t most_columns = 0;
  for (const ScoringBlock& block : packed.blocks)
    most_columns = std::max(most_columns, block.num_columns);
  const size_t scratch_size =
      kFrameTile * (job_.num_streams * most_columns + kLineFloats);
  scratch_.resize(scratch_size);
  fixed_scratch_.resize(2 * scratch_size);
  shortlist_values_.resize(scratch_size);
  shortlist_rows_.resize(scratch_size);
  job_.scratch = scratch_.data();
  job_.fixed_scratch = fixed_scratch_.data();
  job_.shortlist_values = shortlist_values_.data();
  job_.shortlist_rows = shortlist_rows_.data();
}

void Scorer::DropPopped() {
  frames_.erase(
      frames_.begin(),
      frames_.begin() + static_cast<ptrdiff_t>(std::exchange(num_popped_, 0)));
  const size_t first_row = frames_.empty() ? offsets_.size() : frames_[0].row;
  if (first_row == 0) return;
  for (Frame& frame : frames_) frame.row -= first_row;
  offsets_.erase(offsets_.begin(),
                 offsets_.begin() + static_cast<ptrdiff_t>(first_row));
  std::copy_n(costs_.data() + first_row * job_.cost_stride,
              offsets_.size() * job_.cost_stride, costs_.data());
}

void Scorer::Push(const Eigen::Ref<const Eigen::MatrixXf>& features) {
  DropPopped();
  const size_t num_frames = features.cols();
  const size_t first_row = offsets_.size();
  for (size_t i = 0; i < num_frames; ++i)
    frames_.push_back({first_row + i / frames_in_row_, false});
  SetTerms(features);
  if (exact_) exact_->Push(fixed_terms_.data(), num_frames);
  if (frames_in_row_ > 1)
    SetTerms(MeansOfRuns(features, static_cast<Eigen::Index>(frames_in_row_)));
  offsets_.resize(first_row + job_.num_frames);
  costs_.resize(std::max(costs_.size(), offsets_.size() * job_.cost_stride));
  job_.costs = Row(first_row);
  job_.offsets = offsets_.data() + first_row;
  kernel_.score(job_);
  first_summed_row_.reset();
}

void Scorer::SetTerms(const Eigen::Ref<const Eigen::MatrixXf>& features) {
  job_.num_frames = features.cols();
  if (job_.fixed_gaussians != nullptr) {
    fixed_terms_.resize((job_.num_frames + kFrameTile) * job_.num_features);
    for (Eigen::Index frame = 0; frame < features.cols(); ++frame)
      ToFixedTerms(features.col(frame),
                   &fixed_terms_[frame * job_.num_features]);
    job_.fixed_terms = fixed_terms_.data();
    return;
  }
  terms_.setZero(2 * features.rows(), features.cols() + kFrameTile);
  for (Eigen::Index frame = 0; frame < features.cols(); ++frame) {
    for (Eigen::Index i = 0; i < features.rows(); ++i) {
      terms_(2 * i, frame) = features(i, frame);
      terms_(2 * i + 1, frame) = features(i, frame) * features(i, frame);
    }
  }
  job_.terms = terms_.data();
}

Eigen::MatrixXf Scorer::CostsOf(Span<SenoneId> senones,
                                const Eigen::MatrixXf& features) {
  SetTerms(features);
  if (exact_)
    return exact_->CostsOf(senones, fixed_terms_.data(), features.cols());
  Eigen::MatrixXf costs(senones.size(), features.cols());
  Eigen::MatrixXf block_costs;
  for (ScoringBlock block : Span<ScoringBlock>(job_.blocks, job_.num_blocks)) {
    const uint32_t first_senone = std::exchange(block.first_senone, 0);
    const auto is_in_block = [&](SenoneId senone) {
      return senone - first_senone < block.num_senones;
    };
    if (std::none_of(senones.begin(), senones.end(), is_in_block)) continue;
    block_costs.resize(block.num_senones + kColumnTile, features.cols());
    ScoringJob job = job_;
    job.blocks = &block;
    job.num_blocks = 1;
    job.costs = block_costs.data();
    job.cost_stride = block_costs.rows();
    job.offsets = nullptr;
    kernel_.score(job);
    for (Eigen::Index i = 0; i < costs.rows(); ++i) {
      if (is_in_block(senones[i]))
        costs.row(i) = block_costs.row(senones[i] - first_senone);
    }
  }
  return costs;
}

void Scorer::Force(size_t index, Span<SenoneId> senones, float others) {
  Frame& frame = frames_[num_popped_ + index];
  frame.is_forced = true;
  std::fill_n(Row(frame.row), job_.num_senones + kLineFloats, others);
  for (const SenoneId senone : senones) Row(frame.row)[senone] = 0;
  offsets_[frame.row] = 0;
  first_summed_row_.reset();
}

ScoreRow Scorer::Pop() {
  const auto [row, is_forced] = frames_[num_popped_++];
  if (exact_) exact_->Pop();
  if (lookahead_ && !first_summed_row_) {
    first_summed_row_ = row;
    lookahead_->Run(Row(row), job_.cost_stride, offsets_.size() - row);
  }
  return {Row(row), offsets_[row],
          lookahead_ ? lookahead_->Sums(row - *first_summed_row_) : Row(row),
          exact_ && !is_forced ? &*exact_ : nullptr};
}

}  // namespace lexivox
