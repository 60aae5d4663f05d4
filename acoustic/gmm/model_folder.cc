#include "acoustic/gmm/model_folder.h"

#include <filesystem>
#include <set>

#include "acoustic/gmm/kaldi/import.h"
#include "acoustic/gmm/kaldi/montreal.h"
#include "acoustic/gmm/kaldi/recipe.h"
#include "acoustic/gmm/native/native_format.h"
#include "acoustic/gmm/sphinx/import.h"
#include "base/cache.h"
#include "base/file.h"
#include "base/output_file.h"
#include "base/unicode.h"

namespace lexivox {

NamedBytes ReadDictionaryFile(const std::string& path,
                              const WarningHandler& warn) {
  NamedBytes file =
      ExtensionOf(path) == ".zip"
          ? ReadZippedDictionary(path)
          : NamedBytes{ReadWholeFile(path, warn), InputName(path)};
  file.bytes = DecodeText(std::move(file.bytes), file.name);
  return file;
}

ModelFolder::ModelFolder(const std::string& path) : path_(path) {
  if (!IsFolder(path) && !(IsRegularFile(path) && ExtensionOf(path) == ".zip"))
    Fail("{}: no such folder; name the folder of an acoustic model", path);
  FindModel();
  if (std::string own = Find(kNativeDictionaryFile); !own.empty())
    dictionary_ = std::move(own);
  language_model_ = Find(kNativeLanguageModelFile);
  variants_ = Find(kNativeVariantsFile);
  adaptation_ = Find(kAdaptationFile);
  if (!adaptation_.empty()) files_.push_back(adaptation_);
}

void ModelFolder::FindModel() {
  if (!Find(kNativeAcousticFile).empty()) {
    kind_ = Kind::kNative;
    files_ = {Find(kNativeAcousticFile), path_ + "/" + kNativeCalibrationFile};
    return;
  }
  if (Find("mdef").empty()) files_ = MontrealPaths(path_);
  if (!files_.empty()) {
    kind_ = Kind::kMontreal;
    dictionary_ = MontrealDictionary(path_);
    return;
  }
  if (!Find("final.mdl").empty()) {
    kind_ = Kind::kKaldi;
    const KaldiRecipe recipe(path_);
    files_ = recipe.Files();
    dictionary_ = recipe.lexicon;
    return;
  }
  if (PathExists(path_ + "/am/final.mdl"))
    Fail(
        "{}: is a neural model, and only GMM models are supported; use a "
        "Sphinx or Kaldi GMM model",
        path_);
  if (!PathExists(path_ + "/mdef"))
    Fail(
        "{}: holds no acoustic model; name the folder with the file {} "
        "(Lexivox), mdef (Sphinx) or final.mdl (Kaldi)",
        path_, kNativeAcousticFile);
  files_ = SphinxModelFiles(path_);
  dictionary_ = Find("dict.txt");
}

std::string ModelFolder::Find(const std::string& file) const {
  return PathExists(path_ + "/" + file) ? path_ + "/" + file : "";
}

GmmModel ModelFolder::Load() const {
  return CacheEntry("acoustic", files_).LoadOrBuild([&] {
    return Import().model;
  });
}

AdaptableModel ModelFolder::Import() const {
  AdaptableModel imported;
  if (kind_ == Kind::kNative) {
    const NativeModel native = ReadNativeModel(path_);
    imported.model = CompileNativeModel(native);
    if (!native.unadapted.empty())
      imported.twin = ToGaussianMixtures(native.unadapted);
  } else if (kind_ == Kind::kSphinx) {
    imported.model = ImportSphinxModel(path_);
  } else {
    imported.model = ImportKaldiModel(
        kind_ == Kind::kKaldi
            ? KaldiRecipe(path_).Read()
            : ParseMontrealModel(ReadMontrealFiles(path_), path_),
        &imported.twin);
  }
  imported.base_fingerprint = imported.model.topology.fingerprint;
  if (!adaptation_.empty())
    ApplyAdaptation(ReadWholeFile(adaptation_), adaptation_, &imported);
  return imported;
}

void ModelFolder::CopyTo(const std::string& folder) const {
  const std::filesystem::path target = folder;
  std::set<std::string> paths = {adaptation_, variants_, language_model_};
  if (kind_ == Kind::kMontreal) {
    for (const auto& [name, file] : ReadMontrealFiles(path_))
      WriteWholeFile(target / name, file.bytes);
  } else {
    paths.insert(files_.begin(), files_.end());
  }
  for (const std::filesystem::path file : paths) {
    if (!file.empty())
      WriteWholeFile(target / file.filename(), ReadWholeFile(file));
  }
}

}  // namespace lexivox
