#include "tools/batch/recordings.h"

#include <algorithm>
#include <map>
#include <set>
#include <unordered_map>

#include "base/archive.h"
#include "base/file.h"

namespace lexivox {
namespace {

// Empty if there is no such file.
std::string Locate(std::string_view written, const std::string& folder) {
  std::string path(written);
  if (PathExists(path)) return path == kStandardStream ? "./-" : path;
  if (path[0] != '/' && PathExists(folder + "/" + path))
    return folder + "/" + path;
  const bool is_quoted = path.size() > 2 && path.front() == path.back() &&
                         (path[0] == '"' || path[0] == '\'');
  return is_quoted ? Locate(written.substr(1, written.size() - 2), folder) : "";
}

Recording ReadRecording(const TextReader& reader, const std::string& folder) {
  const bool has_id = reader.fields().size() > 1;
  const std::string_view written = reader.FieldsFrom(has_id ? 1 : 0);
  Recording recording{
      has_id ? std::string(reader.fields()[0]) : StemOf(std::string(written)),
      Locate(written, folder), "", ""};
  const std::string place =
      fmt::format("{}:{}", reader.name(), reader.line_number());
  if (reader.line().back() == '|') {
    recording.refusal = place +
                        ": the entry is a command, which is never run; write "
                        "its output to a file and list that";
  } else if (recording.path.empty()) {
    recording.path = Locate(reader.line(), folder);  // A bare path with spaces.
    if (recording.path.empty()) {
      recording.refusal = fmt::format(
          "{}: there is no file {}, here or beside the list; check the path",
          place, written);
    } else {
      recording.id = StemOf(recording.path);
    }
  }
  return recording;
}

}  // namespace

std::vector<Recording> RecordingsFromPaths(
    const std::vector<std::string>& paths) {
  std::vector<Recording> recordings;
  recordings.reserve(paths.size());
  for (const std::string& path : paths)
    recordings.push_back(
        {path == kStandardStream ? "stdin" : StemOf(path), path, "", ""});
  return recordings;
}

std::vector<Recording> ReadRecordingList(TextReader* reader,
                                         const std::string& folder) {
  std::vector<Recording> recordings;
  while (reader->NextLine()) {
    if (reader->fields()[0] != "#")
      recordings.push_back(ReadRecording(*reader, folder));
  }
  if (recordings.empty())
    Fail("{}: lists no recordings; write a line 'id path' for each",
         reader->name());
  return recordings;
}

void ReadSpeakers(TextReader* reader, std::vector<Recording>* recordings,
                  const WarningHandler& warn) {
  std::unordered_map<std::string, std::string> speakers;
  while (reader->NextLine()) {
    const std::vector<std::string_view>& fields = reader->fields();
    if (fields[0] == "#") continue;
    if (fields.size() != 2)
      reader->Reject(
          "expected a recording's id and its speaker, each without spaces");
    if (speakers.emplace(fields[0], fields[1]).first->second != fields[1])
      reader->Reject("{} has two speakers; keep one", Quote(fields[0]));
  }
  std::vector<std::string> unlisted;
  for (Recording& recording : *recordings) {
    recording.speaker = speakers[WithoutSpaces(recording.id)];
    if (recording.speaker.empty()) unlisted.push_back(recording.id);
  }
  if (!unlisted.empty())
    warn(fmt::format("{}: names no speaker for {}; each of these stands alone",
                     reader->name(), ListSome(unlisted)));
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

std::vector<std::vector<size_t>> GroupBySpeaker(
    const std::vector<Recording>& recordings) {
  std::vector<std::vector<size_t>> groups;
  std::unordered_map<std::string, size_t> group_of;
  for (size_t i = 0; i < recordings.size(); ++i) {
    const std::string& speaker = recordings[i].speaker;
    const size_t group =
        speaker.empty()
            ? groups.size()
            : group_of.emplace(speaker, groups.size()).first->second;
    if (group == groups.size()) groups.emplace_back();
    groups[group].push_back(i);
  }
  return groups;
}

std::vector<Recording> SelectShard(const std::vector<Recording>& recordings,
                                   size_t index, size_t count) {
  std::vector<size_t> sizes(std::min(count, recordings.size()));
  std::vector<size_t> chosen;
  for (const std::vector<size_t>& group : GroupBySpeaker(recordings)) {
    const size_t smallest =
        std::min_element(sizes.begin(), sizes.end()) - sizes.begin();
    sizes[smallest] += group.size();
    if (smallest + 1 == index)
      chosen.insert(chosen.end(), group.begin(), group.end());
  }
  std::sort(chosen.begin(), chosen.end());
  std::vector<Recording> shard;
  shard.reserve(chosen.size());
  for (const size_t i : chosen) shard.push_back(recordings[i]);
  return shard;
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
