#include "decoder/installed_files.h"

#include "base/error.h"
#include "base/file.h"

namespace lexivox {
namespace {

std::string OrInstalled(const std::string& path, const char* file) {
  if (!path.empty()) return path;
  std::string installed = fmt::format("{}/{}", LEXIVOX_MODEL_DIR, file);
  if (!PathExists(installed))
    Fail(
        "{}: the default model is missing; install the package "
        "pocketsphinx-en-us",
        installed);
  return installed;
}

}  // namespace

std::string AcousticModelOrDefault(const std::string& path) {
  return OrInstalled(path, "en-us");
}
std::string DictionaryOrDefault(const std::string& path) {
  return OrInstalled(path, "cmudict-en-us.dict");
}
std::string LanguageModelOrDefault(const std::string& path) {
  return OrInstalled(path, "en-us.lm.bin");
}

}  // namespace lexivox
