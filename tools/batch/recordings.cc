#include "tools/batch/recordings.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "base/archive.h"
#include "base/file.h"
#include "base/text_reader.h"
#include "tools/program/console.h"

namespace lexivox {

std::vector<Recording> RecordingsFromPaths(
    const std::vector<std::string>& paths) {
  std::vector<Recording> recordings;
  recordings.reserve(paths.size());
  for (const std::string& path : paths)
    recordings.push_back(
        {path == kStandardStream ? "stdin" : StemOf(path), path, "", ""});
  return recordings;
}

void MakeIdsUnique(std::vector<Recording>* recordings,
                   const WarningHandler& warn) {
  std::set<std::string> taken;
  std::vector<Recording*> repeats;
  for (Recording& recording : *recordings) {
    if (!taken.insert(WithoutSpaces(recording.id)).second)
      repeats.push_back(&recording);
  }
  std::map<std::string, int> last_numbers;
  for (Recording* recording : repeats) {
    int& number = last_numbers.try_emplace(recording->id, 1).first->second;
    std::string id;
    do {
      id = fmt::format("{}-{}", recording->id, ++number);
    } while (!taken.insert(WithoutSpaces(id)).second);
    warn(fmt::format("{}: the id {} is taken, so this recording is {}",
                     recording->path, Quote(recording->id), Quote(id)));
    recording->id = id;
  }
}

Shard ParseShard(const std::string& shard) {
  if (shard.empty()) return {};
  const std::vector<std::string_view> parts = SplitAt(shard, '/');
  const double index = ParseNumber(parts.front()).value_or(0);
  const double count = ParseNumber(parts.back()).value_or(0);
  if (parts.size() != 2 || index < 1 || index > count || count > 1e9 ||
      index != std::floor(index) || count != std::floor(count)) {
    throw UsageError("--shard takes I/N with I from 1 to N, such as 2/8");
  }
  return {static_cast<size_t>(index), static_cast<size_t>(count)};
}

std::vector<size_t> SelectShard(const std::vector<Recording>& recordings,
                                Shard shard) {
  std::vector<size_t> sizes(std::min(shard.count, recordings.size()));
  std::vector<size_t> chosen;
  for (const std::vector<size_t>& group : GroupBySpeaker(recordings)) {
    const size_t smallest =
        std::min_element(sizes.begin(), sizes.end()) - sizes.begin();
    sizes[smallest] += group.size();
    if (smallest + 1 == shard.index)
      chosen.insert(chosen.end(), group.begin(), group.end());
  }
  std::sort(chosen.begin(), chosen.end());
  return chosen;
}

std::string FileNameOf(const std::string& id, const std::string& extension) {
  constexpr size_t kMaxStemBytes = 220;
  std::string name;
  for (const unsigned char byte : id) {
    const bool is_unsafe = byte < ' ' || byte == '/' || byte == '%' ||
                           (byte == '.' && name.empty());
    name += is_unsafe ? fmt::format("%{:02X}", byte)
                      : std::string(1, static_cast<char>(byte));
  }
  if (name.size() > kMaxStemBytes)
    name =
        fmt::format("{}%{:016x}", name.substr(0, kMaxStemBytes), HashBytes(id));
  return name + "." + extension;
}

}  // namespace lexivox
