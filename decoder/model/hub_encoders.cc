#include "decoder/model/hub_encoders.h"

#include <filesystem>

#include "base/error.h"
#include "decoder/model/hub_cache.h"

namespace lexivox {
namespace {

// Null if the head was trained on another.
const HubEncoder* FindHubEncoder(const NeuralModel& model) {
  for (const HubEncoder& encoder : kHubEncoders) {
    if (encoder.fingerprint == model.encoder_fingerprint()) return &encoder;
  }
  return nullptr;
}

const HubEncoder& HubEncoderOf(const NeuralModel& model,
                               const std::string& head_folder) {
  if (const HubEncoder* encoder = FindHubEncoder(model)) return *encoder;
  Fail(
      "{}: was trained on an encoder that Lexivox does not download; name the "
      "encoder's folder, as with --encoder",
      head_folder);
}

}  // namespace

std::string HubEncoder::FindFolder() const {
  for (const std::string& folder : HubFolders(repository)) {
    std::error_code error;
    if (std::filesystem::file_size(folder + "/" + kEncoderFile, error) ==
        num_bytes)
      return folder;
  }
  return "";
}

const HubEncoder& HubEncoderOf(const std::string& head_folder) {
  return HubEncoderOf(NeuralModel::LoadHead(head_folder), head_folder);
}

NeuralModel LoadNeuralModel(const std::string& head_folder,
                            const std::string& encoder_folder) {
  NeuralModel model = NeuralModel::LoadHead(head_folder);
  std::string folder = encoder_folder;
  if (folder.empty()) {
    const HubEncoder& encoder = HubEncoderOf(model, head_folder);
    folder = encoder.FindFolder();
    if (folder.empty())
      Fail(
          "{}: the encoder is not on this machine; run 'lexivox model get {}', "
          "or name a folder with its {}",
          encoder.repository, encoder.model_name, kEncoderFile);
  }
  if (model.SetEncoder(WhisperEncoder::Load(folder))) return model;
  const HubEncoder* wanted = FindHubEncoder(model);
  Fail("{}/{}: is damaged, or not the encoder of {}; {} {}", folder,
       kEncoderFile, head_folder,
       encoder_folder.empty() ? "delete it, and get" : "name a folder with",
       wanted != nullptr ? wanted->repository
                         : "the one that it was trained on");
}

}  // namespace lexivox
