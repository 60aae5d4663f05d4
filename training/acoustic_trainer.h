#ifndef LEXIVOX_TRAINING_ACOUSTIC_TRAINER_H_
#define LEXIVOX_TRAINING_ACOUSTIC_TRAINER_H_

#include <memory>

#include "acoustic/gmm/native/native_model.h"
#include "decoder/model/model_sources.h"
#include "training/job.h"
#include "training/speech/training_lexicon.h"
#include "training/speech/training_set.h"
#include "training/training_options.h"

namespace lexivox {

// With the dictionary in the job's model folder; null for a flat start. Throws
// if their phones differ.
std::shared_ptr<const ModelSources> OpenFirstModel(
    const TrainingOptions& options, const Job& job);

// Runs the stages of docs/algorithms.md, and leaves the last alignments in
// `set`, where clips that do not fit their texts have none. `key` stands for
// the clips and the dictionary.
NativeModel TrainAcousticModel(const TrainingLexicon& lexicon,
                               const TrainingOptions& options, const Job& job,
                               uint64_t key, TrainingSet* set);

}  // namespace lexivox

#endif  // LEXIVOX_TRAINING_ACOUSTIC_TRAINER_H_
