#ifndef LEXIVOX_TRAINING_HEAD_SEQUENCE_LOSS_H_
#define LEXIVOX_TRAINING_HEAD_SEQUENCE_LOSS_H_

#include <vector>

#include "training/head/class_bigram.h"
#include "training/networks/objective.h"

namespace lexivox {

// Lattice-free maximum mutual information (Povey and others, 2016): a run's own
// classes, in their order, should outweigh all the orders that a bigram allows.
// Unlike cross-entropy, it spends nothing on where exactly a sound ends, or on
// rivals that the search would rule out anyway. It holds scratch space, so each
// thread needs its own.
class SequenceLoss {
 public:
  // The examples have this many runs, which are worked on side by side.
  static constexpr int kNumRuns = 16;

  struct Settings {
    // A frame's class weighs (posterior / prior^prior_weight)^scale beside the
    // bigram, as it does beside the language model in the search.
    float scale = 0.2F;
    float prior_weight = 0.7F;
    // A sound may begin this much sooner or later than the examples say.
    int slack_frames = 2;
    // Of the frames' cross-entropy, which keeps the scores posteriors.
    float frame_weight = 0.2F;
  };

  // The bigram must outlive it.
  SequenceLoss(const ClassBigram& bigram, const Settings& settings)
      : bigram_(&bigram), settings_(settings) {}

  // An Objective. A run with a frame of no class has only its cross-entropy.
  Loss operator()(const Examples& examples, RowMatrix* scores);

 private:
  using Lanes = Eigen::Array<float, kNumRuns, 1>;
  // A column for each class.
  using Frame = Eigen::Array<float, kNumRuns, Eigen::Dynamic>;

  void Weigh(const RowMatrix& scores, Eigen::Index run_length);
  // These return the logarithm of the summed weights of the paths. The first
  // leaves in `shares_` how much of that goes through each class of each frame.
  Lanes SumAllPaths();
  // It takes the shares of its paths away from those.
  double SumOwnPaths(Span<int32_t> classes, int run);

  const ClassBigram* bigram_;
  Settings settings_;
  RowMatrix scaled_;
  std::vector<Frame> weights_;
  std::vector<Frame> shares_;
};

}  // namespace lexivox

#endif  // LEXIVOX_TRAINING_HEAD_SEQUENCE_LOSS_H_
