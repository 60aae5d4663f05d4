#ifndef LEXIVOX_TRAINING_HEAD_HEAD_CLASSES_H_
#define LEXIVOX_TRAINING_HEAD_HEAD_CLASSES_H_

#include <vector>

#include "acoustic/neural/head.h"
#include "training/speech/state_run.h"

namespace lexivox {

// The one class of all that is not speech.
inline constexpr int32_t kPauseClass = 0;

// Gives the head the phones of a GMM, and for the two halves of each the trees
// of its first and last states. Returns the number of classes.
size_t TakeClasses(const TiedPhones& gmm, Head* head);

// The class of each frame of the GMM's alignment. What it took for a noise may
// be speech that the text lacks, and has none.
std::vector<int32_t> ClassesOf(const StateRuns& runs, const Head& head);

}  // namespace lexivox

#endif  // LEXIVOX_TRAINING_HEAD_HEAD_CLASSES_H_
