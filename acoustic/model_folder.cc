#include "acoustic/model_folder.h"

#include "acoustic/sphinx/import.h"
#include "base/cache.h"
#include "base/file.h"

namespace lexivox {

ModelFolder::ModelFolder(const std::string& path) : path_(path) {
  if (!IsFolder(path))
    Fail("{}: no such folder; name the folder of an acoustic model", path);
  if (!PathExists(path + "/mdef"))
    Fail("{}: holds no acoustic model; name the folder with the file mdef",
         path);
  files_ = SphinxModelFiles(path);
}

AcousticModel ModelFolder::Load() const {
  return CacheEntry("acoustic", files_).LoadOrBuild([&] {
    return ImportSphinxModel(path_);
  });
}

}  // namespace lexivox
