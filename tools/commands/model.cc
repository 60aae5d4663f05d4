#include <filesystem>
#include <string>

#include "base/output_file.h"
#include "decoder/model/hub_cache.h"
#include "decoder/model/installed_files.h"
#include "tools/hub/models.h"
#include "tools/program/command_line.h"
#include "tools/program/console.h"

namespace lexivox {
namespace {

struct ModelCommandOptions {
  std::string name;
};

int RunModelGet(const ModelCommandOptions& options) {
  const std::string folder = GetMissingParts(options.name);
  if (!PathExists(folder))
    throw UsageError(options.name +
                     ": is no model; 'lexivox model list' shows the names");
  WriteWholeFile(std::string(kStandardStream), folder + "\n");
  return kExitDone;
}

uint64_t BytesInFolder(const std::string& folder) {
  uint64_t total = 0;
  for (const auto& entry : std::filesystem::directory_iterator(folder))
    total += entry.is_regular_file() ? entry.file_size() : 0;
  return total;
}

int RunModelList(const ModelCommandOptions& /*options*/) {
  constexpr const char* kOwnLicence = "Apache-2.0";
  std::string lines;
  const auto add = [&](std::string_view name, std::string_view part,
                       uint64_t num_bytes, std::string_view licence,
                       std::string_view place) {
    lines += fmt::format("{:<12} {:<20} {:>3} MB  {}  {}\n", name, part,
                         num_bytes / 1000000, licence, place);
  };
  const std::string gmm = ShippedModelFolder();
  add("(default)", "GMM and its words", BytesInFolder(gmm), kOwnLicence, gmm);
  for (const HubEncoder& encoder : kHubEncoders) {
    const std::string head = ShippedModelFolder(encoder.model_name);
    add(encoder.model_name, "head", BytesInFolder(head), kOwnLicence, head);
    const std::string folder = encoder.FindFolder();
    add(encoder.model_name, encoder.repository, encoder.num_bytes,
        encoder.licence, folder.empty() ? "not downloaded" : folder);
  }
  for (const std::string& name : DownloadedRepositories()) {
    const std::string folder = FindModel(name).wav2vec2_folder;
    if (folder == HubDownloadFolder(name))
      add(name, "wav2vec2", BytesInFolder(folder), "its own", folder);
  }
  WriteWholeFile(std::string(kStandardStream), lines);
  return kExitDone;
}

void AddModel(const Flags& parent) {
  const Flags group = parent.AddGroup("model", "Download and list models",
                                      "lexivox model get neural");
  const auto get = group.AddCommand(
      "get",
      "Download a wav2vec2 or a neural model's encoder, and print its folder",
      "lexivox model get neural", RunModelGet);
  get.AddText("NAME", &get->name, "",
              "neural, neural-tiny, the folder of a head, or the OWNER/NAME of "
              "a wav2vec2")
      .Required();
  group.AddCommand("list",
                   "Show each model's parts, sizes, licences and places",
                   "lexivox model list", RunModelList);
}

const CommandEntry kModelEntry(10, AddModel);

}  // namespace
}  // namespace lexivox
