#ifndef LEXIVOX_TRAINING_PUNCTUATION_PUNCTUATOR_TRAINER_H_
#define LEXIVOX_TRAINING_PUNCTUATION_PUNCTUATOR_TRAINER_H_

#include <functional>
#include <string>

#include "training/punctuation/marked_text.h"
#include "training/workers.h"

namespace lexivox {

// Passes over the text in random order. `report` hears of the loss now and
// then.
PunctuatorWeights TrainPunctuator(
    const MarkedText& text, int num_epochs, const Workers& workers,
    const std::function<void(const std::string&)>& report);

}  // namespace lexivox

#endif  // LEXIVOX_TRAINING_PUNCTUATION_PUNCTUATOR_TRAINER_H_
