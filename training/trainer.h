#ifndef LEXIVOX_TRAINING_TRAINER_H_
#define LEXIVOX_TRAINING_TRAINER_H_

#include <string>
#include <vector>

#include "training/corpus/corpus.h"
#include "training/job.h"
#include "training/training_options.h"

namespace lexivox {

// Writes a model with its dictionary and language model, and returns a line on
// its word errors. Entries that cannot be used are left out, with warnings. The
// result depends neither on the number of threads nor on resuming.
std::string Train(const std::vector<CorpusEntry>& corpus,
                  const TrainingOptions& options, const Job& job);

}  // namespace lexivox

#endif  // LEXIVOX_TRAINING_TRAINER_H_
