#ifndef LEXIVOX_TRAINING_TRAINER_H_
#define LEXIVOX_TRAINING_TRAINER_H_

#include <string>
#include <vector>

#include "lexivox/lexivox.h"
#include "training/corpus/corpus.h"
#include "training/job.h"
#include "training/speech/training_set.h"
#include "training/training_options.h"

namespace lexivox {

// Writes a model with its dictionary and language model, and returns a line on
// its word errors. Entries that cannot be used are left out, with warnings. The
// result depends neither on the number of threads nor on resuming.
std::string Train(const std::vector<CorpusEntry>& corpus,
                  const TrainingOptions& options, const Job& job);

// A smaller corpus is tested on its own recordings.
inline constexpr size_t kLeastToHoldBack = 10;

// Lists what was left out, and returns a line on how well the model does.
std::string ConcludeTraining(const ModelOptions& model, const TrainingSet& set,
                             const TrainingLexicon& lexicon, const Job& job,
                             CheckedCorpus* checked);

}  // namespace lexivox

#endif  // LEXIVOX_TRAINING_TRAINER_H_
