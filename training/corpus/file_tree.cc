#include "training/corpus/file_tree.h"

#include <algorithm>
#include <deque>

#include "base/affixes.h"

namespace lexivox {
namespace {

std::set<std::filesystem::path> VisibleIn(const std::filesystem::path& folder,
                                          std::error_code* error) {
  std::set<std::filesystem::path> paths;
  for (std::filesystem::directory_iterator each(folder, *error), end;
       !*error && each != end; each.increment(*error)) {
    const std::string name = each->path().filename();
    if (!StartsWith(name, ".") && name != "__MACOSX")
      paths.insert(each->path());
  }
  return paths;
}

}  // namespace

std::set<std::filesystem::path> FilesUnder(const std::string& folder,
                                           const WarningHandler& warn) {
  namespace fs = std::filesystem;
  std::set<fs::path> files;
  std::set<fs::path> listed;
  std::error_code error;
  const fs::path top = fs::canonical(folder, error);
  // Links wait at the back.
  for (std::deque<fs::path> waiting = {folder}; !waiting.empty();) {
    const fs::path next = waiting.front();
    waiting.pop_front();
    const fs::path real = fs::canonical(next, error);
    const bool holds_corpus =
        !error && real != top &&
        std::mismatch(real.begin(), real.end(), top.begin(), top.end()).first ==
            real.end();
    if (holds_corpus || (!error && !listed.insert(real).second)) {
      warn(fmt::format("{}: is a link to {}, and is passed over", next.string(),
                       holds_corpus ? "a folder above the corpus"
                                    : "a folder that is read already"));
      continue;
    }
    const std::set<fs::path> paths = VisibleIn(next, &error);
    if (error && next == folder)
      Fail("{}: cannot list: {}", folder, error.message());
    if (error)
      warn(fmt::format("{}: cannot list: {}; what it holds is left out",
                       next.string(), error.message()));
    for (const fs::path& path : paths) {
      if (!fs::is_directory(path, error)) {
        if (error)
          warn(fmt::format("{}: cannot be reached: {}; mend or remove it",
                           path.string(), error.message()));
        files.insert(path);
      } else if (fs::is_symlink(path, error)) {
        waiting.push_back(path);
      } else {
        waiting.push_front(path);
      }
    }
  }
  return files;
}

}  // namespace lexivox
