#ifndef LEXIVOX_TRAINING_TRAINING_OPTIONS_H_
#define LEXIVOX_TRAINING_TRAINING_OPTIONS_H_

#include <optional>
#include <string>

namespace lexivox {

struct HeadOptions {
  std::string encoder;  // A folder.
  // Folders of recordings: of noises, and of rooms' responses to a click.
  std::string sounds;
  std::string rooms;
  // If not set, these follow the amount of speech.
  std::optional<int> num_copies;  // Altered ones, of each recording.
  std::optional<int> num_epochs;
};

struct TrainingOptions {
  // If empty, that of the first model or else the US English one; or letters,
  // where that lacks much of the text.
  std::string dictionary;
  bool uses_letters = false;  // As phones.
  std::string digraphs;       // A file, for those.
  // The folder of a model that aligns first; if empty, training starts flat.
  std::string first_model;
  // If not set, these follow the amount of speech.
  std::optional<int> num_senones;
  std::optional<int> num_densities;
  int num_copies = 3;  // Altered ones, of each recording.
  int num_mmi_rounds = 1;
  // If set, gets a folder with the acoustic model of each stage.
  std::string keep_folder;
  std::optional<HeadOptions> head;  // To train after the GMM.
};

}  // namespace lexivox

#endif  // LEXIVOX_TRAINING_TRAINING_OPTIONS_H_
