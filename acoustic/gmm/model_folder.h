#ifndef LEXIVOX_ACOUSTIC_GMM_MODEL_FOLDER_H_
#define LEXIVOX_ACOUSTIC_GMM_MODEL_FOLDER_H_

#include <string>
#include <vector>

#include "acoustic/gmm/adaptation.h"
#include "base/file.h"

namespace lexivox {

// The decoded text of a dictionary, or of that in a model's zip archive.
NamedBytes ReadDictionaryFile(const std::string& path,
                              const WarningHandler& warn = IgnoreWarning);

// A folder that holds an acoustic model of Lexivox, CMU Sphinx, Kaldi or
// Montreal Forced Aligner, or a zip archive of the last.
class ModelFolder {
 public:
  ModelFolder() = default;  // None, with no files.
  // Throws if the folder holds no model that can be imported.
  explicit ModelFolder(const std::string& path);

  // Imports the model, or maps the copy in the cache.
  GmmModel Load() const;
  AdaptableModel Import() const;
  // Writes the files of the model, and all that comes with it but its
  // dictionary, side by side in a folder.
  void CopyTo(const std::string& folder) const;

  const std::string& path() const { return path_; }
  // Every file that the model depends on.
  const std::vector<std::string>& files() const { return files_; }

  // What comes with the model; each is empty if there is no such file.
  const std::string& dictionary() const { return dictionary_; }
  const std::string& language_model() const { return language_model_; }
  // A dictionary that says how often each variant of a word was heard.
  const std::string& variants() const { return variants_; }

 private:
  enum class Kind { kNative, kKaldi, kMontreal, kSphinx };

  void FindModel();

  // Empty if the folder has no such file.
  std::string Find(const std::string& file) const;

  std::string path_;
  Kind kind_ = Kind::kSphinx;
  std::string language_model_;
  std::string variants_;
  std::string adaptation_;
  std::string dictionary_;
  std::vector<std::string> files_;
};

}  // namespace lexivox

#endif  // LEXIVOX_ACOUSTIC_GMM_MODEL_FOLDER_H_
