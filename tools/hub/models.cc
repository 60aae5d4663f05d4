#include "tools/hub/models.h"

#include <cstdio>
#include <map>

#include "acoustic/ctc/label_file.h"
#include "acoustic/neural/wav2vec2_model.h"
#include "base/file.h"
#include "base/output_file.h"
#include "decoder/model/hub_cache.h"
#include "decoder/model/model_place.h"
#include "tools/hub/download.h"
#include "tools/hub/http.h"
#include "tools/program/console.h"

namespace lexivox {
namespace {

std::string FetchNeededFile(const HubFile& file) {
  std::optional<std::string> bytes = FetchSmallFile(file);
  if (!bytes)
    Fail(
        "{}: is no folder, and no public model of the hub with a {}; check the "
        "name",
        file.repository, file.name);
  return std::move(*bytes);
}

// The small files come first, so another kind of model is refused at once.
std::string DownloadWav2Vec2(const std::string& repository) {
  constexpr uint64_t kMostSmallBytes = uint64_t{4} << 20;
  if (IsOffline())
    Fail(
        "{}: is not on this machine, and HF_HUB_OFFLINE is set; unset it, or "
        "name the model's folder",
        repository);
  std::map<std::string, std::string> files;
  const auto need = [&](const char* name) -> const std::string& {
    return files[name] = FetchNeededFile({repository, name, kMostSmallBytes});
  };
  const Wav2Vec2Config config(need(kHubConfigFile), repository);
  ParseLabels(need(kHubLabelsFile), repository + "/" + kHubLabelsFile);
  for (const char* name :
       {kAddedLabelsFile, kHubAudioFiles[0], kHubAudioFiles[1]}) {
    if (auto bytes = FetchSmallFile({repository, name, kMostSmallBytes}))
      files[name] = std::move(*bytes);
  }
  const std::string folder = HubDownloadFolder(repository);
  PrintNote(
      fmt::format("downloading {} (up to {} MB; its page on the hub has "
                  "its licence) once, to {}",
                  repository, config.MostFileBytes() / 1000000, folder));
  DownloadFile({repository, kEncoderFile, config.MostFileBytes()},
               "if it has no safetensors, save it as such and name that folder",
               [](std::string_view /*sha256*/, uint64_t /*size*/) {});
  try {
    Safetensors::Open(folder + "/" + kEncoderFile);
  } catch (const Error&) {
    std::remove((folder + "/" + kEncoderFile).c_str());
    throw;
  }
  // The labels come last by their name, and only then is the folder used.
  for (const auto& [name, bytes] : files)
    WriteWholeFile(fmt::format("{}/{}", folder, name), bytes);
  return HubDownloadFolder(repository);
}

}  // namespace

std::string GetEncoder(const HubEncoder& encoder) {
  if (std::string folder = encoder.FindFolder(); !folder.empty()) return folder;
  if (IsOffline())
    Fail(
        "{}: the encoder is not on this machine, and HF_HUB_OFFLINE is set; "
        "unset it, or name a folder with its {}, as with --encoder",
        encoder.repository, kEncoderFile);
  PrintNote(fmt::format("downloading {} ({} MB, {}) once, to {}",
                        encoder.repository, encoder.num_bytes / 1000000,
                        encoder.licence,
                        HubDownloadFolder(encoder.repository)));
  return DownloadFile(
      {encoder.repository, kEncoderFile, encoder.num_bytes},
      "name a folder with the file, as with --encoder",
      [&](std::string_view sha256, uint64_t size) {
        if (size < encoder.num_bytes)
          throw TransferError(fmt::format("it ended after {} of {} bytes", size,
                                          encoder.num_bytes));
        if (sha256 != encoder.sha256)
          throw TransferError(
              "its checksum is not that of the file Lexivox expects");
      });
}

std::string GetMissingParts(const std::string& model) {
  const ModelPlace place = FindModel(model);
  if (place.is_neural()) return GetEncoder(HubEncoderOf(place.head_folder));
  if (!place.is_wav2vec2()) return place.gmm_folder;
  return place.wav2vec2_folder.empty() ? DownloadWav2Vec2(place.repository)
                                       : place.wav2vec2_folder;
}

std::shared_ptr<const ModelSources> OpenSources(const ModelOptions& options) {
  if (options.encoder.empty()) GetMissingParts(options.acoustic_model);
  return std::make_shared<const ModelSources>(options);
}

}  // namespace lexivox
