#include "acoustic/model_folder.h"

#include "acoustic/kaldi/import.h"
#include "acoustic/native/native_format.h"
#include "acoustic/sphinx/import.h"
#include "base/cache.h"
#include "base/file.h"

namespace lexivox {

ModelFolder::ModelFolder(const std::string& path) : path_(path) {
  if (!IsFolder(path))
    Fail("{}: no such folder; name the folder of an acoustic model", path);
  if (!Find(kNativeAcousticFile).empty()) {
    kind_ = Kind::kNative;
    files_ = {Find(kNativeAcousticFile), path + "/" + kNativeCalibrationFile};
    dictionary_ = Find(kNativeDictionaryFile);
    language_model_ = Find(kNativeLanguageModelFile);
    variants_ = Find(kNativeVariantsFile);
    return;
  }
  if (!Find("final.mdl").empty()) {
    kind_ = Kind::kKaldi;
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
        "{}: holds no acoustic model; name the folder with the file {} "
        "(Lexivox), mdef (Sphinx) or final.mdl (Kaldi)",
        path, kNativeAcousticFile);
  files_ = SphinxModelFiles(path);
  dictionary_ = Find("dict.txt");
}

std::string ModelFolder::Find(const std::string& file) const {
  return PathExists(path_ + "/" + file) ? path_ + "/" + file : "";
}

AcousticModel ModelFolder::Load() const {
  return CacheEntry("acoustic", files_).LoadOrBuild([&] {
    if (kind_ == Kind::kNative)
      return CompileNativeModel(ReadNativeModel(path_));
    return kind_ == Kind::kKaldi ? ImportKaldiModel(KaldiRecipe(path_))
                                 : ImportSphinxModel(path_);
  });
}

}  // namespace lexivox
