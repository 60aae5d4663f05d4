#ifndef LEXIVOX_BASE_CACHE_H_
#define LEXIVOX_BASE_CACHE_H_

#include <cstdint>
#include <string>
#include <vector>

#include "base/archive.h"
#include "base/error.h"
#include "base/ragged_array.h"

namespace lexivox {

// Lexivox's folder under XDG_CACHE_HOME; empty if there is none.
std::string CacheFolder();

// A compiled form of some source files, kept under XDG_CACHE_HOME. The sources'
// paths choose the file and their state stamps it, so that a stale entry is
// replaced and does not pile up.
class CacheEntry {
 public:
  // `salt` stands for what the entry depends on that is already in memory.
  CacheEntry(const std::string& kind, const std::vector<std::string>& sources,
             uint64_t salt = 0);

  // Maps the entry, or calls `build` and stores what it returns. A cache that
  // cannot be read or written only costs time.
  template <class Build>
  auto LoadOrBuild(const Build& build) const {
    decltype(build()) value;
    if (Load(&value)) return value;
    value = build();
    ArchiveWriter writer;
    writer(value);
    Store(writer);
    Load(&value);  // Trades private memory for pages that processes share.
    return value;
  }

  // The same for a `build` that takes a WarningHandler. Its warnings are stored
  // too, so that a run from the cache says what the first run said.
  template <class Build>
  auto LoadOrBuild(const Build& build, const WarningHandler& warn) const {
    using Value = decltype(build(warn));
    WithWarnings<Value> result = LoadOrBuild([&] {
      std::vector<std::string> warnings;
      Value value = build(
          [&](const std::string& message) { warnings.push_back(message); });
      return WithWarnings<Value>{std::move(value), StringTable(warnings)};
    });
    for (size_t i = 0; i < result.warnings.size(); ++i)
      warn(std::string(result.warnings[i]));
    return std::move(result.value);
  }

  // Empty if there is no cache folder, or a source is not a regular file.
  const std::string& path() const { return path_; }
  // Changes with the sources.
  uint64_t stamp() const { return stamp_; }

 private:
  template <class T>
  struct WithWarnings {
    T value;
    StringTable warnings;

    template <class Archive>
    void Serialize(Archive& archive) {
      archive(value, warnings);
    }
  };

  template <class T>
  bool Load(T* value) const {
    try {
      T loaded;
      MapArchive(path_, stamp_)(loaded);
      *value = std::move(loaded);
      return true;
    } catch (const Error&) {
      return false;
    }
  }

  void Store(const ArchiveWriter& writer) const;

  std::string path_;
  uint64_t stamp_;
};

}  // namespace lexivox

#endif  // LEXIVOX_BASE_CACHE_H_
