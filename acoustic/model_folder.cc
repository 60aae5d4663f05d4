#include "acoustic/model_folder.h"

#include "acoustic/kaldi/import.h"
#include "acoustic/sphinx/import.h"
#include "base/cache.h"
#include "base/file.h"

namespace lexivox {

ModelFolder::ModelFolder(const std::string& path)
    : path_(path), is_kaldi_(PathExists(path + "/final.mdl")) {
  if (!IsFolder(path))
    Fail("{}: no such folder; name the folder of an acoustic model", path);
  if (is_kaldi_) {
    const KaldiRecipe recipe(path);
    files_ = recipe.Files();
    dictionary_ = recipe.lexicon;
    return;
  }
  if (PathExists(path + "/am/final.mdl"))
    Fail(
        "{}: is a neural model, and only GMM models are supported; use a "
        "Sphinx or Kaldi GMM model",
        path);
  if (!PathExists(path + "/mdef"))
    Fail(
        "{}: holds no acoustic model; name the folder with the file mdef "
        "(Sphinx) or final.mdl (Kaldi)",
        path);
  files_ = SphinxModelFiles(path);
  if (PathExists(path + "/dict.txt")) dictionary_ = path + "/dict.txt";
}

AcousticModel ModelFolder::Load() const {
  return CacheEntry("acoustic", files_).LoadOrBuild([&] {
    return is_kaldi_ ? ImportKaldiModel(KaldiRecipe(path_))
                     : ImportSphinxModel(path_);
  });
}

}  // namespace lexivox
