#ifndef LEXIVOX_TRAINING_ALIGNMENT_MISFITS_H_
#define LEXIVOX_TRAINING_ALIGNMENT_MISFITS_H_

#include <vector>

#include "training/mixtures/mixture_training.h"

namespace lexivox {

// The clips whose alignments explain the audio far worse, beside the best
// senone of each frame, than those of the others do. The model must be too
// small to learn a clip by heart.
std::vector<size_t> FindMisfits(const AlignedSet& speech,
                                const NativeModel& model);

}  // namespace lexivox

#endif  // LEXIVOX_TRAINING_ALIGNMENT_MISFITS_H_
