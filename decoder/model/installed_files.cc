#include "decoder/model/installed_files.h"

#include <filesystem>
#include <vector>

#include "base/error.h"
#include "base/file.h"
#include "base/platform.h"
#include "decoder/writing/punctuator_file.h"

namespace lexivox {
namespace {

// An installation may be moved as a whole, so its models are looked for from
// the binary. In a build folder a link beside that leads to the source tree's.
std::string ModelsFolder() {
  const auto folder = std::filesystem::path(OwnBinaryPath()).parent_path();
  const std::vector<std::string> places = {
      (folder / LEXIVOX_MODELS_FROM_PROGRAM).lexically_normal(),
      (folder / LEXIVOX_MODELS_FROM_LIBRARY).lexically_normal(),
      folder / "lexivox-models", "/usr/local/share/lexivox/models",
      "/usr/share/lexivox/models"};
  for (const std::string& place : places) {
    std::error_code ignored;
    if (place[0] == '/' && IsFolder(place + "/en-us"))
      return std::filesystem::canonical(place, ignored);
  }
  return places[0];
}

// A wheel carries its own copy.
std::string DebianFile(const char* file) {
  const std::string copy = ModelsFolder() + "/pocketsphinx-en-us";
  std::string installed =
      fmt::format("{}/{}", IsFolder(copy) ? copy : LEXIVOX_MODEL_DIR, file);
  if (!PathExists(installed))
    Fail("{}: is missing; install the package pocketsphinx-en-us", installed);
  return installed;
}

}  // namespace

std::string ShippedModelFolder(const std::string& name) {
  std::string folder = ModelsFolder() + "/" + name;
  if (!IsFolder(folder))
    Fail("{}: the model is missing; install Lexivox again", folder);
  return folder;
}

std::string ShippedPunctuator() {
  return ShippedModelFolder("punctuation") + "/" + kPunctuatorFile;
}

std::string DebianAcousticModel() { return DebianFile("en-us"); }
std::string DebianDictionary() { return DebianFile("cmudict-en-us.dict"); }
std::string DebianLanguageModel() { return DebianFile("en-us.lm.bin"); }

}  // namespace lexivox
