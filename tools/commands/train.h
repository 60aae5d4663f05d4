#ifndef LEXIVOX_TOOLS_COMMANDS_TRAIN_H_
#define LEXIVOX_TOOLS_COMMANDS_TRAIN_H_

#include <optional>
#include <string>
#include <vector>

namespace lexivox {

struct TrainOptions {
  std::vector<std::string> corpora;
  std::string output;
  std::string dictionary;
  std::string first_model;
  std::string keep_folder;
  std::optional<int> num_senones;
  std::optional<int> num_densities;
  std::optional<int> num_copies;
  std::optional<int> num_mmi_rounds;
  std::optional<int> num_threads;
};

int RunTrain(const TrainOptions& options);

}  // namespace lexivox

#endif  // LEXIVOX_TOOLS_COMMANDS_TRAIN_H_
