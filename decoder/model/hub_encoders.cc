#include "decoder/model/hub_encoders.h"

#include <filesystem>
#include <set>

#include "base/affixes.h"
#include "base/cache.h"
#include "base/file.h"

namespace lexivox {
namespace {

// The hub's library expands a leading ~ too.
std::string PathVariable(const char* name) {
  const std::string value = EnvironmentVariable(name);
  const std::string home = EnvironmentVariable("HOME");
  return !home.empty() && StartsWith(value, "~/") ? home + value.substr(1)
                                                  : value;
}

// As the huggingface_hub library finds it.
std::string HubCacheFolder() {
  for (const auto& [variable, rest] : {std::pair("HF_HUB_CACHE", ""),
                                       {"HUGGINGFACE_HUB_CACHE", ""},
                                       {"HF_HOME", "/hub"},
                                       {"XDG_CACHE_HOME", "/huggingface/hub"},
                                       {"HOME", "/.cache/huggingface/hub"}}) {
    if (const std::string folder = PathVariable(variable); !folder.empty())
      return folder + rest;
  }
  return "";
}

std::string FlatName(std::string repository) {
  return repository.replace(repository.find('/'), 1, "--");
}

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

std::string HubEncoder::DownloadFolder() const {
  const std::string cache = CacheFolder();
  if (cache.empty())
    Fail("{}: there is no folder to keep it in; set HOME or XDG_CACHE_HOME",
         repository);
  return cache + "/hub/" + FlatName(repository);
}

std::string HubEncoder::FindFolder() const {
  namespace fs = std::filesystem;
  std::error_code error;
  const auto is_whole = [&](const fs::path& folder) {
    return fs::file_size(folder / kEncoderFile, error) == num_bytes;
  };
  std::set<fs::path> snapshots;
  for (fs::directory_iterator entry(
           HubCacheFolder() + "/models--" + FlatName(repository) + "/snapshots",
           error);
       entry != fs::directory_iterator(); entry.increment(error))
    snapshots.insert(entry->path());
  if (!CacheFolder().empty() && is_whole(DownloadFolder()))
    return DownloadFolder();
  for (const fs::path& folder : snapshots) {
    if (is_whole(folder)) return folder;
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
