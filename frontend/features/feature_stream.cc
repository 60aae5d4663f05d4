#include "frontend/features/feature_stream.h"

#include <algorithm>
#include <cstdlib>

namespace lexivox {

FeatureStream::FeatureStream(const FrontendConfig& config)
    : config_(config),
      mfcc_(config.mfcc, [this](const MfccFrame& frame) { AddFrame(frame); }) {
  for (const FeatureTap& tap : config.taps)
    context_frames_ = std::max(context_frames_, std::abs(tap.frame_offset));
  const int num_cepstra = config.mfcc.num_cepstra;
  projection_.setZero(config.num_features,
                      Eigen::Index{2 * context_frames_ + 1} * num_cepstra);
  for (const FeatureTap& tap : config.taps)
    projection_(tap.feature,
                (context_frames_ + tap.frame_offset) * num_cepstra +
                    tap.cepstrum) += tap.weight;
}

void FeatureStream::Finish() {
  is_finished_ = true;
  mfcc_.Finish();
}

// Digital silence has cepstra far from anything a model has seen, and would
// wreck its neighbours' deltas. It takes the cepstrum of the frame next to it.
void FeatureStream::AddFrame(const MfccFrame& frame) {
  const bool follows_blank = !frames_.empty() && frames_.back().is_blank;
  if (follows_blank && !frame.is_blank) {
    auto blank = frames_.rbegin();
    for (int i = 0;
         i < context_frames_ && blank != frames_.rend() && blank->is_blank; ++i)
      (blank++)->cepstrum = frame.cepstrum;
  }
  // The last frame is padded with zeros, which is no change in the sound.
  const bool is_active =
      !is_finished_ && activity_.IsActive(frame.energies, frame.is_blank);
  frames_.push_back({frame.is_blank && !frames_.empty()
                         ? frames_.back().cepstrum
                         : frame.cepstrum,
                     frame.is_blank, is_active});
}

Eigen::MatrixXf FeatureStream::Features(
    FrameIndex begin, FrameIndex end,
    const Normalization& normalization) const {
  const Eigen::Index size = end - begin;
  Eigen::MatrixXf cepstra(config_.mfcc.num_cepstra,
                          size + 2 * Eigen::Index{context_frames_});
  for (Eigen::Index i = 0; i < cepstra.cols(); ++i) {
    const Eigen::VectorXf& cepstrum =
        frame(std::clamp(begin - context_frames_ + i, first_frame_,
                         num_frames() - 1))
            .cepstrum;
    cepstra.col(i) =
        (cepstrum - normalization.mean).cwiseProduct(normalization.scale);
  }
  Eigen::MatrixXf features(config_.num_features, size);
  // Frame by frame, so that rounding does not depend on the size of the block.
  for (Eigen::Index i = 0; i < size; ++i)
    features.col(i).noalias() =
        projection_ * Eigen::Map<const Eigen::VectorXf>(cepstra.col(i).data(),
                                                        projection_.cols());
  return features;
}

void FeatureStream::DropBefore(FrameIndex begin) {
  for (; first_frame_ < begin - context_frames_ && frames_.size() > 1;
       ++first_frame_)
    frames_.pop_front();
}

}  // namespace lexivox
