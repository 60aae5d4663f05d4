#include "tools/program/overwrite_guard.h"

#include <sys/stat.h>
#include <unistd.h>

#include <filesystem>
#include <mutex>
#include <optional>
#include <set>
#include <utility>

#include "base/output_file.h"
#include "frontend/audio/audio_file.h"
#include "tools/program/console.h"

namespace lexivox {
namespace {

using FileIdentity = std::pair<dev_t, ino_t>;

struct Guard {
  std::string updated;
  std::mutex mutex;  // For `inputs`.
  std::set<FileIdentity> inputs;
};

Guard& TheGuard() {
  static Guard guard;
  return guard;
}

bool IsProtected(const FileIdentity& file) {
  const std::lock_guard<std::mutex> lock(TheGuard().mutex);
  return TheGuard().inputs.count(file) != 0;
}

void ProtectUnlessUpdated(const std::string& path) {
  std::error_code ignored;
  if (!std::filesystem::equivalent(path, TheGuard().updated, ignored) &&
      !std::filesystem::equivalent(FolderOf(path), TheGuard().updated, ignored))
    ProtectInput(path);
}

// Only a regular file can be lost.
std::optional<FileIdentity> IdentityOf(const std::string& path) {
  struct stat status {};
  const int result = path == kStandardStream ? fstat(STDIN_FILENO, &status)
                                             : stat(path.c_str(), &status);
  if (result != 0 || !S_ISREG(status.st_mode)) return std::nullopt;
  return FileIdentity{status.st_dev, status.st_ino};
}

}  // namespace

void StartOverwriteGuard(const std::string& updated) {
  TheGuard().updated = updated;
  SetInputWatcher(ProtectUnlessUpdated);
  SetOutputCheck(RefuseToOverwrite);
}

void ProtectInput(const std::string& path) {
  const std::optional<FileIdentity> file = IdentityOf(path);
  const std::lock_guard<std::mutex> lock(TheGuard().mutex);
  if (file) TheGuard().inputs.insert(*file);
}

void RefuseToOverwrite(const std::string& output) {
  const std::optional<FileIdentity> file = IdentityOf(output);
  if (output == kStandardStream || !file) return;
  if (IsProtected(*file))
    throw UsageError(output +
                     ": is also an input; give the output another name");
  if (IsAudioFile(output))
    throw UsageError(
        output +
        ": is a recording, which would be lost; give the output another name");
}

}  // namespace lexivox
