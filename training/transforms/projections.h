#ifndef LEXIVOX_TRAINING_TRANSFORMS_PROJECTIONS_H_
#define LEXIVOX_TRAINING_TRANSFORMS_PROJECTIONS_H_

#include <Eigen/Core>

#include "training/mixtures/mixture_training.h"

namespace lexivox {

// Cepstra with their first and second differences, each of variance 1.
Eigen::MatrixXf DeltaProjection(const TrainingSet& set,
                                const std::vector<const Take*>& takes);

// The scatter of frames within and between their classes.
class LdaStats {
 public:
  LdaStats(Eigen::Index size, size_t num_classes);

  // Leaves out the frames whose label is negative.
  void Add(const Eigen::MatrixXf& frames, const std::vector<int32_t>& labels);
  void Add(const LdaStats& other);

  // Linear discriminant analysis: the directions that part the classes best,
  // the best first, each with variance 1 within a class.
  Eigen::MatrixXf Estimate(Eigen::Index num_features) const;

 private:
  Eigen::MatrixXd scatter_;
  Eigen::MatrixXd class_sums_;
  Eigen::VectorXd class_counts_;
};

// From windows of `context` frames on each side, with senones as the classes.
Eigen::MatrixXf LdaProjection(const AlignedSet& speech,
                              const NativeModel& model, int context,
                              Eigen::Index num_features);

// The square transform under which the model's diagonal covariances fit best
// (Gales's semi-tied covariances, or MLLT).
Eigen::MatrixXf EstimateMllt(const AlignedSet& speech,
                             const NativeModel& model);

// Each session's fMLLR transform as a recognizer estimates it, going on from
// those that the space has. Returns their places in `file`.
std::vector<int64_t> EstimateSessionTransforms(const AlignedSet& speech,
                                               const NativeModel& model,
                                               ScratchFile* file);

}  // namespace lexivox

#endif  // LEXIVOX_TRAINING_TRANSFORMS_PROJECTIONS_H_
