#include "decoder/model/model_place.h"

#include "acoustic/gmm/model_folder.h"
#include "acoustic/gmm/native/native_format.h"
#include "acoustic/neural/head.h"
#include "acoustic/neural/wav2vec2_model.h"
#include "base/file.h"
#include "decoder/model/hub_cache.h"
#include "decoder/model/hub_encoders.h"
#include "decoder/model/installed_files.h"

namespace lexivox {
namespace {

// A folder of results may well be named after the model that made them.
bool HoldsModel(const std::string& folder) {
  try {
    return PathExists(folder + "/" + kHeadFile) ||
           !ModelFolder(folder).files().empty();
  } catch (const Error&) {
    return false;
  }
}

std::string DownloadedWav2Vec2(const std::string& repository) {
  for (const std::string& folder : HubFolders(repository)) {
    const auto has = [&](const char* file) {
      return IsRegularFile(folder + "/" + file);
    };
    if (has(kHubConfigFile) && has(kHubLabelsFile) && has(kEncoderFile))
      return folder;
  }
  return "";
}

}  // namespace

std::vector<std::string> ModelPlace::HeadFiles() const {
  if (!is_neural()) return {};
  return {head_folder + "/" + kHeadFile,
          head_folder + "/" + kHeadCalibrationFile};
}

ModelPlace FindModel(const std::string& name) {
  if (name.empty()) return {ShippedModelFolder(), ""};
  for (const HubEncoder& encoder : kHubEncoders) {
    if (name == encoder.model_name && !HoldsModel(name))
      return {ShippedModelFolder(), ShippedModelFolder(name)};
  }
  if (IsRegularFile(name + "/" + kHubConfigFile) && !HoldsModel(name))
    return {"", "", name};
  // Within a folder that is there, it is more likely a slip of the pen.
  if (IsHubName(name) && !PathExists(name)) {
    const std::string folder = DownloadedWav2Vec2(name);
    if (!folder.empty() || !PathExists(FolderOf(name)))
      return {"", "", folder, name};
  }
  if (!PathExists(name + "/" + kHeadFile)) return {name, ""};
  return {PathExists(name + "/" + kNativeAcousticFile) ? name
                                                       : ShippedModelFolder(),
          name};
}

}  // namespace lexivox
