#ifndef LEXIVOX_TRAINING_SPEECH_TAKES_H_
#define LEXIVOX_TRAINING_SPEECH_TAKES_H_

#include "training/augmentation/sound_bank.h"
#include "training/speech/training_lexicon.h"
#include "training/speech/training_set.h"
#include "training/workers.h"

namespace lexivox {

// The frames at which a clip is cut, with its start and end. A chopped one
// becomes pieces of a few words.
std::vector<int32_t> CutsOf(const ClipAlignment& alignment, bool is_chopped,
                            Dice* dice);

// With babble from some of the clips.
SoundBank MakeSounds(const TrainingSet& set, const std::vector<size_t>& clips,
                     int sample_rate_hz, size_t num_scenes,
                     const Workers& workers);

// Gives each clip the take of its recording, which has no frames if that cannot
// be read, and sets the prior mean.
void AddRecordedTakes(const Workers& workers, const WarningHandler& warn,
                      TrainingSet* set);

// Adds `num_copies` renderings of each clip that has an alignment, in random
// scenes. Every third changes only the voice, and some are cut into a few words
// each, as commands are.
void AddAlteredTakes(int num_copies, const TrainingLexicon& lexicon,
                     const Workers& workers, TrainingSet* set);

}  // namespace lexivox

#endif  // LEXIVOX_TRAINING_SPEECH_TAKES_H_
