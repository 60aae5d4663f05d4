#ifndef LEXIVOX_TOOLS_COMMANDS_TRAIN_H_
#define LEXIVOX_TOOLS_COMMANDS_TRAIN_H_

#include <optional>
#include <string>
#include <vector>

namespace lexivox {

struct AdaptOptions {
  std::vector<std::string> corpora;
  std::string output;
  std::string dictionary;
  std::string model;
  bool resumes = false;
  std::optional<int> num_held_back;
  std::optional<int> num_threads;
};

struct TrainOptions : AdaptOptions {
  bool uses_letters = false;
  std::string keep_folder;
  std::optional<int> num_senones;
  std::optional<int> num_densities;
  std::optional<int> num_copies;
  std::optional<int> num_mmi_rounds;
};

int RunTrain(const TrainOptions& options);
int RunAdapt(const AdaptOptions& options);

}  // namespace lexivox

#endif  // LEXIVOX_TOOLS_COMMANDS_TRAIN_H_
