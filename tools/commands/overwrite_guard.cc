#include "tools/commands/overwrite_guard.h"

#include <sys/stat.h>
#include <unistd.h>

#include <optional>
#include <set>
#include <utility>

#include "base/output_file.h"
#include "frontend/audio/audio_file.h"
#include "tools/console.h"

namespace lexivox {
namespace {

using FileIdentity = std::pair<dev_t, ino_t>;

std::set<FileIdentity>& ProtectedFiles() {
  static std::set<FileIdentity> files;
  return files;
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

void StartOverwriteGuard() { SetOutputCheck(RefuseToOverwrite); }

void ProtectInput(const std::string& path) {
  if (const std::optional<FileIdentity> file = IdentityOf(path))
    ProtectedFiles().insert(*file);
}

void RefuseToOverwrite(const std::string& output) {
  const std::optional<FileIdentity> file = IdentityOf(output);
  if (output == kStandardStream || !file) return;
  if (ProtectedFiles().count(*file) != 0)
    throw UsageError(output +
                     ": is also an input; give the output another name");
  if (IsAudioFile(output))
    throw UsageError(
        output +
        ": is a recording, which would be lost; give the output another name");
}

}  // namespace lexivox
