#include "decoder/model/hub_cache.h"

#include <algorithm>
#include <filesystem>
#include <set>

#include "base/affixes.h"
#include "base/cache.h"
#include "base/file.h"
#include "base/text_reader.h"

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

std::set<std::filesystem::path> EntriesOfFolder(const std::string& folder) {
  std::set<std::filesystem::path> entries;
  std::error_code error;
  for (std::filesystem::directory_iterator entry(folder, error);
       entry != std::filesystem::directory_iterator(); entry.increment(error))
    entries.insert(entry->path());
  return entries;
}

}  // namespace

bool IsHubName(const std::string& name) {
  const auto is_plain = [](std::string_view part) {
    return !part.empty() && part[0] != '.' && part[0] != '-' &&
           part.find("--") == std::string_view::npos &&
           std::all_of(part.begin(), part.end(), [](unsigned char byte) {
             return (byte < 0x80 && std::isalnum(byte) != 0) || byte == '-' ||
                    byte == '_' || byte == '.';
           });
  };
  const std::vector<std::string_view> parts = SplitAt(name, '/');
  return parts.size() == 2 && is_plain(parts[0]) && is_plain(parts[1]);
}

std::string HubDownloadFolder(const std::string& repository) {
  const std::string cache = CacheFolder();
  if (cache.empty())
    Fail("{}: there is no folder to keep it in; set HOME or XDG_CACHE_HOME",
         repository);
  return cache + "/hub/" + FlatName(repository);
}

std::vector<std::string> HubFolders(const std::string& repository) {
  std::vector<std::string> folders;
  if (!CacheFolder().empty()) folders.push_back(HubDownloadFolder(repository));
  const std::string root =
      HubCacheFolder() + "/models--" + FlatName(repository);
  const std::string newest =
      IsRegularFile(root + "/refs/main")
          ? std::string(Trim(ReadWholeFile(root + "/refs/main")))
          : "";
  const auto first = static_cast<ptrdiff_t>(folders.size());
  for (const auto& snapshot : EntriesOfFolder(root + "/snapshots"))
    folders.insert(
        snapshot.filename() == newest ? folders.begin() + first : folders.end(),
        snapshot);
  return folders;
}

std::vector<std::string> DownloadedRepositories() {
  std::vector<std::string> repositories;
  if (CacheFolder().empty()) return repositories;
  for (const auto& folder : EntriesOfFolder(CacheFolder() + "/hub")) {
    std::string name = folder.filename();
    if (const size_t dashes = name.find("--"); dashes != std::string::npos)
      repositories.push_back(name.replace(dashes, 2, "/"));
  }
  return repositories;
}

}  // namespace lexivox
