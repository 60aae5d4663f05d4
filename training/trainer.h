#ifndef LEXIVOX_TRAINING_TRAINER_H_
#define LEXIVOX_TRAINING_TRAINER_H_

#include <optional>
#include <string>
#include <vector>

#include "training/corpus/corpus.h"
#include "training/job.h"

namespace lexivox {

struct TrainingOptions {
  // If empty, that of the first model or else the US English one; or letters,
  // where that lacks much of the text.
  std::string dictionary;
  bool uses_letters = false;  // As phones.
  // The folder of a model that aligns first; if empty, training starts flat.
  std::string first_model;
  // If not set, these follow the amount of speech.
  std::optional<int> num_senones;
  std::optional<int> num_densities;
  int num_copies = 3;  // Altered ones, of each recording.
  int num_mmi_rounds = 1;
  // If set, gets a folder with the acoustic model of each stage.
  std::string keep_folder;
};

// Writes a model with its dictionary and language model, and returns a line on
// its word errors. Entries that cannot be used are left out, with warnings. The
// result depends neither on the number of threads nor on resuming.
std::string Train(const std::vector<CorpusEntry>& corpus,
                  const TrainingOptions& options, const Job& job);

}  // namespace lexivox

#endif  // LEXIVOX_TRAINING_TRAINER_H_
