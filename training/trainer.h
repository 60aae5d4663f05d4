#ifndef LEXIVOX_TRAINING_TRAINER_H_
#define LEXIVOX_TRAINING_TRAINER_H_

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "acoustic/native/native_model.h"
#include "graph/lm/ngram_model.h"
#include "training/corpus/corpus.h"
#include "training/workers.h"

namespace lexivox {

struct TrainingOptions {
  std::string dictionary;
  // The folder of a model that aligns first; if empty, training starts flat.
  std::string first_model;
  // If not set, these follow the amount of speech.
  std::optional<int> num_senones;
  std::optional<int> num_densities;
  int num_copies = 3;  // Altered ones, of each recording.
  int num_mmi_rounds = 1;
  Workers workers;
  WarningHandler warn = IgnoreWarning;
  // Hears a line about each round.
  std::function<void(const std::string& line)> report = IgnoreWarning;
  // If set, gets the model that each stage ends with.
  std::function<void(const std::string& stage, const NativeModel&)> on_stage;
};

struct TrainedModel {
  NativeModel acoustic;
  // A dictionary of the words that have variants, with how often each was
  // heard.
  std::string variants;
  NgramModel language;  // Of the transcripts.
};

// Entries that cannot be used are left out, with warnings. The result does not
// depend on the number of threads.
TrainedModel Train(const std::vector<CorpusEntry>& corpus,
                   const TrainingOptions& options);

}  // namespace lexivox

#endif  // LEXIVOX_TRAINING_TRAINER_H_
