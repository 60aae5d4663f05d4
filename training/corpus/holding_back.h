#ifndef LEXIVOX_TRAINING_CORPUS_HOLDING_BACK_H_
#define LEXIVOX_TRAINING_CORPUS_HOLDING_BACK_H_

#include <cstddef>

#include "training/corpus/corpus_check.h"

namespace lexivox {

// A smaller corpus is tested on its own recordings.
inline constexpr size_t kLeastToHoldBack = 10;

// These move some clips aside to test on: as many as the job says, or else one
// in twenty and at most a hundred, but none of fewer than `least_clips`.

// They come from all over the corpus.
void HoldBackRecordings(size_t least_clips, const Job& job,
                        CheckedCorpus* corpus);
// Takes whole speakers, and about that many clips, if the corpus can spare
// them. Otherwise it holds back recordings.
void HoldBackSpeakers(const Job& job, CheckedCorpus* corpus);

}  // namespace lexivox

#endif  // LEXIVOX_TRAINING_CORPUS_HOLDING_BACK_H_
