#ifndef LEXIVOX_TRAINING_SPEECH_TRANSCRIPT_MODELS_H_
#define LEXIVOX_TRAINING_SPEECH_TRANSCRIPT_MODELS_H_

#include <string>

#include "graph/lm/ngram_model.h"
#include "training/speech/training_lexicon.h"
#include "training/speech/training_set.h"

namespace lexivox {

// A dictionary of the words that have several pronunciations, with how often
// the alignments took each beside the commonest.
std::string VariantsDictionary(const TrainingSet& set,
                               const TrainingLexicon& lexicon);

// The lines that a dictionary lacks for the words that were guessed.
std::string GuessedEntries(const TrainingLexicon& lexicon);

NgramModel ModelOfTranscripts(const std::vector<Clip>& clips,
                              const std::vector<Clip>& more_clips,
                              const TrainingLexicon& lexicon);

}  // namespace lexivox

#endif  // LEXIVOX_TRAINING_SPEECH_TRANSCRIPT_MODELS_H_
