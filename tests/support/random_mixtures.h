#ifndef LEXIVOX_TESTS_SUPPORT_RANDOM_MIXTURES_H_
#define LEXIVOX_TESTS_SUPPORT_RANDOM_MIXTURES_H_

#include "acoustic/gmm/mixture.h"
#include "tests/support/random_models.h"

namespace lexivox {

Mixture RandomMixture(int num_features, int size, Random* random);
Eigen::MatrixXf DrawFrames(const Mixture& mixture, int num_frames,
                           Random* random);
// By the formula, in double precision.
double PlainLogLikelihood(const Mixture& mixture, const Eigen::VectorXf& frame);

}  // namespace lexivox

#endif  // LEXIVOX_TESTS_SUPPORT_RANDOM_MIXTURES_H_
