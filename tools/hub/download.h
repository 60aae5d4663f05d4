#ifndef LEXIVOX_TOOLS_HUB_DOWNLOAD_H_
#define LEXIVOX_TOOLS_HUB_DOWNLOAD_H_

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>

namespace lexivox {

// Whether HF_HUB_OFFLINE forbids downloads.
bool IsOffline();

// A file of a repository of the Hugging Face hub.
struct HubFile {
  std::string repository;
  const char* name;
  uint64_t most_bytes;
};

// Nothing if the repository has no such file. Throws if it cannot be had.
std::optional<std::string> FetchSmallFile(const HubFile& file);

// Downloads it with a progress bar, to the folder that is returned. It appears
// only once `check` has passed its SHA-256 and size, and else nothing is left.
// `check` throws TransferError, and `remedy` ends that message.
std::string DownloadFile(
    const HubFile& file, const char* remedy,
    const std::function<void(std::string_view sha256, uint64_t size)>& check);

}  // namespace lexivox

#endif  // LEXIVOX_TOOLS_HUB_DOWNLOAD_H_
