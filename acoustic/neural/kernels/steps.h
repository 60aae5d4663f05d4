#ifndef LEXIVOX_ACOUSTIC_NEURAL_KERNELS_STEPS_H_
#define LEXIVOX_ACOUSTIC_NEURAL_KERNELS_STEPS_H_

#include "acoustic/neural/kernels.h"

// The parts of a NetworkKernel that products.cc gives. This folder is compiled
// once for each instruction set, which LEXIVOX_ISA names.
namespace lexivox::LEXIVOX_ISA {

void MultiplyBytes(const ByteInputs& rows, const ByteWeights& weights,
                   Outcome outcome, Grid<float> product);
void MultiplyFloats(Grid<const float> rows, const float* panels,
                    Outcome outcome, Grid<float> product);
// Only where the processor has such products.
void MultiplyPairs(Grid<const float> rows, const float* panels, Outcome outcome,
                   Grid<float> product);

}  // namespace lexivox::LEXIVOX_ISA

#endif  // LEXIVOX_ACOUSTIC_NEURAL_KERNELS_STEPS_H_
