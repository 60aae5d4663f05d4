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

// Writes the list of what was left out, with the clips that have no alignment.
void ListLeftOut(const TrainingSet& set, const Job& job,
                 CheckedCorpus* checked);
// Does that, and returns a line on how well the model does.
std::string ConcludeTraining(const ModelOptions& model, const TrainingSet& set,
                             const TrainingLexicon& lexicon, const Job& job,
                             CheckedCorpus* checked);

}  // namespace lexivox

#endif  // LEXIVOX_TRAINING_TRAINER_H_
