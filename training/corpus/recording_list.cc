#include "training/corpus/recording_list.h"

#include <unordered_map>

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

}  // namespace lexivox
