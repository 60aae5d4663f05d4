#ifndef LEXIVOX_ACOUSTIC_GMM_SCORING_KERNEL_PARTS_H_
#define LEXIVOX_ACOUSTIC_GMM_SCORING_KERNEL_PARTS_H_

#include "acoustic/gmm/scoring/scoring_kernel.h"

namespace lexivox {

// The parts of a Kernel that have files of their own. Like mixture_kernel.cc
// they are compiled once for each instruction set, which LEXIVOX_ISA names.
namespace LEXIVOX_ISA {

// Writes the costs, with no offsets taken out.
void ScoreFixedPoint(const ScoringJob& job);

void ScoreSenones(const SenoneJob& job);
void LookAhead(const LookaheadJob& job);

void Multiply(MatrixView a, MatrixView b, float* product);
void MultiplyTransposed(MatrixView a, MatrixView b, float* product);

}  // namespace LEXIVOX_ISA

}  // namespace lexivox

#endif  // LEXIVOX_ACOUSTIC_GMM_SCORING_KERNEL_PARTS_H_
