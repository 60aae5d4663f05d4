#include "base/cache.h"

#include <sys/stat.h>

#include <filesystem>

#include "base/file.h"
#include "base/platform.h"

namespace lexivox {
namespace {

// Raise this whenever the layout or the meaning of anything cached changes.
constexpr uint64_t kCacheVersion = 16;

// File times are coarser than a quick rewrite, so small files count by content.
constexpr off_t kMaxHashedBytes = off_t{1} << 18;

}  // namespace

std::string CacheFolder() {
  const std::string cache_home = EnvironmentVariable("XDG_CACHE_HOME");
  if (!cache_home.empty()) return cache_home + "/lexivox";
  const std::string home = EnvironmentVariable("HOME");
  return home.empty() ? "" : home + "/.cache/lexivox";
}

CacheEntry::CacheEntry(const std::string& kind,
                       const std::vector<std::string>& sources, uint64_t salt)
    : stamp_(HashBytes(LEXIVOX_VERSION, kCacheVersion ^ salt)) {
  uint64_t name = 0;
  for (const std::string& source : sources) {
    struct stat status {};
    if (source == kStandardStream || stat(source.c_str(), &status) != 0 ||
        !S_ISREG(status.st_mode))
      return;
    AnnounceInput(source);
    std::error_code ignored;
    name =
        HashBytes(std::filesystem::canonical(source, ignored).string(), name);
    stamp_ = HashBytes(
        status.st_size <= kMaxHashedBytes
            ? ReadWholeFile(source)
            : fmt::format("{} {}", status.st_size, ChangeTimesOf(status)),
        stamp_);
  }
  if (const std::string folder = CacheFolder(); !folder.empty())
    path_ = fmt::format("{}/{}-{:016x}", folder, kind, name);
}

void CacheEntry::Store(const ArchiveWriter& writer) const {
  if (path_.empty()) return;
  try {
    CreateFolders(FolderOf(path_));
    WriteArchive(path_, stamp_, writer);
  } catch (const Error&) {
    // The caller goes on with the copy in memory.
  }
}

}  // namespace lexivox
