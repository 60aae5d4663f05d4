#ifndef LEXIVOX_TRAINING_ALIGNMENT_FORCED_ALIGNMENT_H_
#define LEXIVOX_TRAINING_ALIGNMENT_FORCED_ALIGNMENT_H_

#include <Eigen/Core>

#include "acoustic/gmm/native/native_model.h"
#include "training/speech/training_lexicon.h"
#include "training/speech/training_set.h"

namespace lexivox {

// The best path through a transcript's states. It has no runs if none is found.
ClipAlignment ForceAlignment(Span<WordId> words,
                             const Eigen::MatrixXf& features,
                             const TrainingLexicon& lexicon,
                             const NativeModel& model);

}  // namespace lexivox

#endif  // LEXIVOX_TRAINING_ALIGNMENT_FORCED_ALIGNMENT_H_
