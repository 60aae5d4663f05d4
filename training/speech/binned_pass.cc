#include "training/speech/binned_pass.h"

#include <algorithm>
#include <numeric>

namespace lexivox {
namespace {

constexpr int64_t kFramesInBatch = 500000;
// Few enough for the products to stay in the processor's cache.
constexpr size_t kFramesConsumedAtOnce = 256;

struct SortedFrame {
  const float* features;
  float weight;
};

void ConsumeBatch(const std::vector<BinnedFrames>& batch, size_t num_bins,
                  size_t num_threads, const BinConsumer& consume) {
  std::vector<size_t> starts(num_bins + 2);
  for (const BinnedFrames& part : batch) {
    for (const FrameShare& share : part.shares) ++starts[share.bin + 2];
  }
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  std::vector<SortedFrame> sorted(starts.back());
  for (const BinnedFrames& part : batch) {
    for (const FrameShare& share : part.shares)
      sorted[starts[share.bin + 1]++] = {part.features.col(share.frame).data(),
                                         share.weight};
  }
  const Eigen::Index num_rows = batch.front().features.rows();
  ParallelFor(num_bins, num_threads, [&](size_t bin) {
    for (size_t first = starts[bin]; first < starts[bin + 1];
         first += kFramesConsumedAtOnce) {
      const auto count = static_cast<Eigen::Index>(
          std::min(kFramesConsumedAtOnce, starts[bin + 1] - first));
      Eigen::MatrixXf frames(num_rows, count);
      Eigen::VectorXf weights(count);
      for (Eigen::Index i = 0; i < count; ++i) {
        frames.col(i) = Eigen::Map<const Eigen::VectorXf>(
            sorted[first + i].features, num_rows);
        weights[i] = sorted[first + i].weight;
      }
      consume(bin, frames, weights);
    }
  });
}

}  // namespace

BinnedFrames BinByLabels(Eigen::MatrixXf features,
                         const std::vector<int32_t>& labels) {
  BinnedFrames binned{std::move(features), {}};
  binned.shares.reserve(labels.size());
  for (size_t frame = 0; frame < labels.size(); ++frame) {
    if (labels[frame] >= 0)
      binned.shares.push_back({static_cast<int32_t>(frame), labels[frame], 1});
  }
  return binned;
}

void RunBinnedPass(const std::vector<const Take*>& takes, size_t num_bins,
                   std::string_view step, const Workers& workers,
                   const std::function<BinnedFrames(size_t index)>& produce,
                   const BinConsumer& consume) {
  for (size_t first = 0, end = 0; first < takes.size(); first = end) {
    for (int64_t num_frames = 0;
         end < takes.size() && num_frames < kFramesInBatch; ++end)
      num_frames += takes[end]->num_frames;
    std::vector<BinnedFrames> batch(end - first);
    ParallelFor(batch.size(), workers.num_threads,
                [&](size_t i) { batch[i] = produce(first + i); });
    ConsumeBatch(batch, num_bins, workers.num_threads, consume);
    workers.on_progress(
        step, static_cast<double>(end) / static_cast<double>(takes.size()));
  }
}

}  // namespace lexivox
