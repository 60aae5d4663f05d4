#include "acoustic/scorer.h"

#include <algorithm>

#include "acoustic/scoring/fixed_point.h"

namespace lexivox {
namespace {

constexpr size_t kLineFloats = 16;

}  // namespace

std::vector<Kernel> AvailableKernels() {
  std::vector<Kernel> kernels;
#ifdef __x86_64__
  const bool has_avx2 =
      __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
  if (has_avx2 && __builtin_cpu_supports("avx512f") &&
      __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512bw"))
    kernels.push_back(kAvx512Kernel);
  if (has_avx2) kernels.push_back(kAvx2Kernel);
#endif
  kernels.push_back(kBaselineKernel);
  return kernels;
}

Scorer::Scorer(const GaussianMixtures& mixtures, const PackedMixtures& packed,
               float density_beam, Kernel kernel)
    : kernel_(kernel) {
  job_.blocks = packed.blocks.data();
  job_.num_blocks = packed.blocks.size();
  job_.num_senones =
      packed.blocks.back().first_senone + packed.blocks.back().num_senones;
  job_.num_features = packed.num_features;
  if (packed.fixed_gaussians.empty()) {
    job_.gaussians = packed.gaussians.data();
    job_.weights = mixtures.is_continuous() ? nullptr : packed.weights.data();
    job_.stream_starts = mixtures.stream_starts.data();
    job_.num_streams = mixtures.num_streams();
  } else {
    job_.fixed_gaussians = packed.fixed_gaussians.data();
    job_.fixed_scale = packed.fixed_scale;
    job_.num_streams = 1;
  }
  job_.density_beam = density_beam;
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
  fixed_scratch_.resize(scratch_size);
  shortlist_values_.resize(scratch_size);
  shortlist_rows_.resize(scratch_size);
  job_.scratch = scratch_.data();
  job_.fixed_scratch = fixed_scratch_.data();
  job_.shortlist_values = shortlist_values_.data();
  job_.shortlist_rows = shortlist_rows_.data();
  pruning_costs_.resize(job_.cost_stride);
}

float* Scorer::Row(size_t index) {
  return costs_.data() + (num_popped_ + index) * job_.cost_stride + kLineFloats;
}

void Scorer::Push(const Eigen::Ref<const Eigen::MatrixXf>& features) {
  const size_t num_kept = size();
  if (num_popped_ > 0)
    std::copy_n(costs_.data() + num_popped_ * job_.cost_stride,
                num_kept * job_.cost_stride, costs_.data());
  offsets_.erase(offsets_.begin(),
                 offsets_.end() - static_cast<ptrdiff_t>(num_kept));
  num_popped_ = 0;
  offsets_.resize(num_kept + features.cols());
  costs_.resize(std::max(costs_.size(), offsets_.size() * job_.cost_stride));

  SetTerms(features);
  job_.costs = Row(num_kept);
  job_.offsets = offsets_.data() + num_kept;
  kernel_.score(job_);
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
  std::fill_n(Row(index), job_.num_senones + kLineFloats, others);
  for (const SenoneId senone : senones) Row(index)[senone] = 0;
  offsets_[num_popped_ + index] = 0;
}

FrameScores Scorer::Pop() {
  float* sums = &pruning_costs_[kLineFloats];
  job_.costs = Row(0);
  sums[kEpsilonSenone] = sums[kWordEndSenone] =
      kernel_.look_ahead(job_, size() - 1, sums);
  return {job_.costs, offsets_[num_popped_++], sums};
}

}  // namespace lexivox
