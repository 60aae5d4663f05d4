#include "training/head/sequence_loss.h"

#include <algorithm>
#include <cmath>

namespace lexivox {
namespace {

// Keeps a path's weight from fading into slow subnormal numbers.
constexpr float kFaintestPath = 1e-12F;

// Each class gets its own weight, and its share of those that it is linked to.
template <class Frame>
void Spread(const RaggedArray<ClassBigram::Link>& links, const Frame& from,
            Frame* to) {
  to->resizeLike(from);
  for (Eigen::Index each = 0; each < from.cols(); ++each) {
    auto sum = (from.col(each) + kFaintestPath * kFaintestPath).eval();
    for (const auto [other, chance] : links[each])
      sum += chance * from.col(other);
    to->col(each) = sum;
  }
}

// Makes each run's weights add up to 1, and returns what they added up to.
template <class Frame>
auto Normalize(Frame* frame) {
  auto sum = frame->col(0).eval();
  for (Eigen::Index each = 1; each < frame->cols(); ++each)
    sum += frame->col(each);
  frame->colwise() *= sum.inverse().eval();
  return sum;
}

}  // namespace

void SequenceLoss::Weigh(const RowMatrix& scores, Eigen::Index run_length) {
  const auto size = static_cast<Eigen::Index>(bigram_->size());
  const Eigen::RowVectorXf offsets =
      settings_.prior_weight * AsRow(bigram_->log_priors);
  scaled_.resize(kNumRuns, scores.cols());
  weights_.resize(run_length);
  for (Eigen::Index frame = 0; frame < run_length; ++frame) {
    for (int run = 0; run < kNumRuns; ++run)
      scaled_.row(run).head(size) =
          settings_.scale *
          (scores.row(run * run_length + frame).head(size) - offsets);
    Softmax(size, &scaled_);
    weights_[frame] = scaled_.leftCols(size).array();
    weights_[frame] = weights_[frame].max(kFaintestPath);
  }
}

SequenceLoss::Lanes SequenceLoss::SumAllPaths() {
  shares_.resize(weights_.size());
  Lanes log_sums = Lanes::Zero();
  for (size_t frame = 0; frame < weights_.size(); ++frame) {
    if (frame == 0) {
      // A run begins and ends anywhere.
      shares_[0] =
          AsRow(bigram_->log_priors).array().exp().replicate<kNumRuns, 1>();
    } else {
      Spread(bigram_->before, shares_[frame - 1], &shares_[frame]);
    }
    shares_[frame] *= weights_[frame];
    log_sums += Normalize(&shares_[frame]).log();
  }
  Frame rest = Frame::Ones(kNumRuns, weights_[0].cols());
  Frame later;
  for (size_t frame = weights_.size() - 1; frame > 0; --frame) {
    later = rest * weights_[frame];
    Normalize(&later);
    Spread(bigram_->after, later, &rest);
    shares_[frame - 1] =
        shares_[frame - 1].max(kFaintestPath) * rest.max(kFaintestPath);
    Normalize(&shares_[frame - 1]);
  }
  return log_sums;
}

// The bigram gives all of them the same chance, which is left out.
double SequenceLoss::SumOwnPaths(Span<int32_t> classes, int run) {
  const auto length = static_cast<int>(classes.size());
  std::vector<int> starts = {0};
  for (int frame = 1; frame < length; ++frame) {
    if (classes[frame] != classes[frame - 1]) starts.push_back(frame);
  }
  const auto num_sounds = static_cast<int>(starts.size());
  starts.push_back(length);
  Eigen::ArrayXXd weights = Eigen::ArrayXXd::Zero(num_sounds, length);
  for (int sound = 0; sound < num_sounds; ++sound) {
    for (int frame = std::max(starts[sound] - settings_.slack_frames, 0);
         frame < std::min(starts[sound + 1] + settings_.slack_frames, length);
         ++frame)
      weights(sound, frame) = weights_[frame](run, classes[starts[sound]]);
  }
  Eigen::ArrayXXd reached = Eigen::ArrayXXd::Zero(num_sounds, length);
  double log_sum = 0;
  for (int frame = 0; frame < length; ++frame) {
    auto own = reached.col(frame);
    if (frame == 0) {
      own[0] = 1;
    } else {
      own = reached.col(frame - 1);
      own.tail(num_sounds - 1) += reached.col(frame - 1).head(num_sounds - 1);
    }
    own *= weights.col(frame);
    log_sum += std::log(own.sum());
    own /= own.sum();
  }
  Eigen::ArrayXd rest = Eigen::VectorXd::Unit(num_sounds, num_sounds - 1);
  for (int frame = length - 1; frame >= 0; --frame) {
    const Eigen::ArrayXd through = reached.col(frame) * rest;
    const double total = through.sum();
    for (int sound = 0; sound < num_sounds; ++sound)
      shares_[frame](run, classes[starts[sound]]) -=
          static_cast<float>(through[sound] / total);
    rest *= weights.col(frame);
    rest.head(num_sounds - 1) += rest.tail(num_sounds - 1).eval();
    rest /= rest.sum();
  }
  return log_sum + std::log(reached(num_sounds - 1, length - 1));
}

Loss SequenceLoss::operator()(const Examples& examples, RowMatrix* scores) {
  const Eigen::Index length = examples.run_length;
  Weigh(*scores, length);
  const Lanes log_sums = SumAllPaths();
  Loss loss = CrossEntropy(bigram_->size())(examples, scores);
  loss.nats *= settings_.frame_weight;
  Eigen::Array<bool, kNumRuns, 1> is_whole;
  for (int run = 0; run < kNumRuns; ++run) {
    const Span<int32_t> classes(&examples.classes[run * length], length);
    is_whole[run] = std::count(classes.begin(), classes.end(), kNoClass) == 0;
    if (is_whole[run])
      loss.nats +=
          (log_sums[run] - SumOwnPaths(classes, run)) / settings_.scale;
  }
  for (Eigen::Index frame = 0; frame < length; ++frame) {
    auto shares = scaled_.leftCols(bigram_->size());
    shares = shares_[frame].matrix();
    for (int run = 0; run < kNumRuns; ++run) {
      auto gradient = scores->row(run * length + frame).head(shares.cols());
      gradient = settings_.frame_weight * gradient +
                 (is_whole[run] ? 1.0F : 0.0F) * shares.row(run);
    }
  }
  return loss;
}

}  // namespace lexivox
