#ifndef LEXIVOX_ACOUSTIC_MODEL_FOLDER_H_
#define LEXIVOX_ACOUSTIC_MODEL_FOLDER_H_

#include <string>
#include <vector>

#include "acoustic/acoustic_model.h"

namespace lexivox {

// A folder that holds an acoustic model of CMU Sphinx or Kaldi.
class ModelFolder {
 public:
  // Throws if the folder holds no model that can be imported.
  explicit ModelFolder(const std::string& path);

  // Imports the model, or maps the copy in the cache.
  AcousticModel Load() const;

  const std::string& path() const { return path_; }
  // Every file that the model depends on.
  const std::vector<std::string>& files() const { return files_; }

  // The dictionary that comes with the model; empty if none does.
  const std::string& dictionary() const { return dictionary_; }

 private:
  std::string path_;
  bool is_kaldi_;
  std::string dictionary_;
  std::vector<std::string> files_;
};

}  // namespace lexivox

#endif  // LEXIVOX_ACOUSTIC_MODEL_FOLDER_H_
