#include "decoder/model/installed_files.h"

#include <dlfcn.h>
#include <link.h>

#include <filesystem>
#include <vector>

#include "base/error.h"
#include "base/file.h"
#include "decoder/writing/punctuator_file.h"

namespace lexivox {
namespace {

// The program or shared library that holds this code; empty if it is unknown.
std::filesystem::path OwnBinary() {
  Dl_info info{};
  link_map* library = nullptr;
  dladdr1(reinterpret_cast<void*>(&OwnBinary), &info,
          reinterpret_cast<void**>(&library), RTLD_DL_LINKMAP);
  const bool is_program = library == nullptr || *library->l_name == '\0';
  std::error_code ignored;
  return std::filesystem::canonical(
      is_program ? "/proc/self/exe" : library->l_name, ignored);
}

// An installation may be moved as a whole, so its models are looked for from
// the binary first. A build that was not installed uses its source tree's.
std::string ModelsFolder() {
  const std::filesystem::path folder = OwnBinary().parent_path();
  const std::vector<std::string> places = {
      (folder / LEXIVOX_MODELS_FROM_PROGRAM).lexically_normal(),
      (folder / LEXIVOX_MODELS_FROM_LIBRARY).lexically_normal(),
      LEXIVOX_SOURCE_MODELS, LEXIVOX_INSTALLED_MODELS};
  for (const std::string& place : places) {
    if (place[0] == '/' && IsFolder(place + "/en-us")) return place;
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
