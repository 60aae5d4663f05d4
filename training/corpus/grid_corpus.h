#ifndef LEXIVOX_TRAINING_CORPUS_GRID_CORPUS_H_
#define LEXIVOX_TRAINING_CORPUS_GRID_CORPUS_H_

#include <string>
#include <vector>

#include "training/corpus/corpus_entry.h"

namespace lexivox {

// An entry for each interval of the TextGrid that is `whole`'s text, in order
// of time. A speaker who is much the louder on one channel gets that alone.
// Throws if the grid is damaged or has no speech.
std::vector<CorpusEntry> EntriesOfGrid(const CorpusEntry& whole,
                                       const WarningHandler& warn);

}  // namespace lexivox

#endif  // LEXIVOX_TRAINING_CORPUS_GRID_CORPUS_H_
