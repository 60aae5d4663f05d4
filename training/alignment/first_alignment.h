#ifndef LEXIVOX_TRAINING_ALIGNMENT_FIRST_ALIGNMENT_H_
#define LEXIVOX_TRAINING_ALIGNMENT_FIRST_ALIGNMENT_H_

#include <memory>
#include <vector>

#include "decoder/model/model_sources.h"
#include "training/speech/training_lexicon.h"
#include "training/speech/training_set.h"
#include "training/workers.h"

namespace lexivox {

// These give the clips at `indices` the phones that a first model is trained
// on. Their runs have no contexts.

// Shares the loud part of each recording out evenly.
void AlignEvenly(const std::vector<size_t>& indices,
                 const TrainingLexicon& lexicon, TrainingSet* set);

// Takes the phones' times from another model that has the dictionary's phones.
void AlignWithModel(const std::shared_ptr<const ModelSources>& sources,
                    const std::vector<size_t>& indices,
                    const TrainingLexicon& lexicon, const Workers& workers,
                    TrainingSet* set);

}  // namespace lexivox

#endif  // LEXIVOX_TRAINING_ALIGNMENT_FIRST_ALIGNMENT_H_
