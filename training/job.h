#ifndef LEXIVOX_TRAINING_JOB_H_
#define LEXIVOX_TRAINING_JOB_H_

#include <functional>
#include <optional>
#include <string>

#include "base/error.h"
#include "training/workers.h"

namespace lexivox {

// The files that a job keeps in its work folder.
inline constexpr const char* kCheckpointFile = "checkpoint";
inline constexpr const char* kSecondCheckpointFile = "checkpoint-2";
inline constexpr const char* kFeaturesFile = "features";

// What training and adapting have in common.
struct Job {
  std::string model_folder;  // Gets the result. It must be there, and empty.
  std::string work_folder;
  bool resumes =
      false;  // From a checkpoint in the work folder, if there is one.
  std::optional<int> num_held_back;  // If not set, it follows the corpus.
  Workers workers;
  WarningHandler warn = IgnoreWarning;
  // Hears a line about each round.
  std::function<void(const std::string& line)> report = IgnoreWarning;
};

}  // namespace lexivox

#endif  // LEXIVOX_TRAINING_JOB_H_
