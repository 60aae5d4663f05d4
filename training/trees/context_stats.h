#ifndef LEXIVOX_TRAINING_TREES_CONTEXT_STATS_H_
#define LEXIVOX_TRAINING_TREES_CONTEXT_STATS_H_

#include <Eigen/Core>
#include <vector>

#include "training/mixtures/mixture_training.h"

namespace lexivox {

// The sums of 1, x and x² over the frames of each state in each context.
struct ContextStats {
  std::vector<ContextState> states;
  Eigen::MatrixXd sums;  // A column for each.
};

// From every `step`-th frame.
ContextStats GatherContextStats(const AlignedSet& speech, int32_t step);

// Of the frames with these sums, under the one Gaussian that fits them best,
// less a constant for each frame.
double BestLogLikelihood(const Eigen::Ref<const Eigen::VectorXd>& sums);

}  // namespace lexivox

#endif  // LEXIVOX_TRAINING_TREES_CONTEXT_STATS_H_
