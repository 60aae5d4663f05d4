#include "training/corpus/recording_list.h"

#include <algorithm>
#include <filesystem>
#include <unordered_map>

#include "base/file.h"
#include "frontend/audio/audio_file.h"
#include "training/corpus/decoder_pipe.h"

namespace lexivox {
namespace {

// Its path is empty if the line names no file.
Recording RecordingOfLine(std::string_view line,
                          const std::vector<std::string>& folders) {
  if (const std::string path = LocateListedFile(line, folders); !path.empty())
    return {StemOf(path), path, "", ""};
  const std::string_view id = SplitFields(line).at(0);
  const std::string_view written = Trim(line.substr(id.size()));
  if (written.empty()) return {StemOf(std::string(id)), "", "", ""};
  Recording recording{AsProse(id), LocateListedFile(written, folders), "", ""};
  if (const std::optional<PipedFile> piped = FileOfPipe(written)) {
    recording.path = LocateListedFile(piped->path, folders);
    if (piped->channel) recording.excerpt = {0, HUGE_VAL, piped->channel};
  }
  return recording;
}

// Nothing for a comment.
std::optional<Recording> ReadRecording(
    const TextReader& reader, const std::vector<std::string>& folders) {
  const std::string prose(Trim(AsProse(reader.line())));
  if (prose.empty() || (SplitFields(prose)[0] == "#" &&
                        LocateListedFile(reader.line(), folders).empty()))
    return std::nullopt;
  Recording recording = RecordingOfLine(reader.line(), folders);
  // A word processor may have left odd spaces around the fields.
  if (recording.path.empty()) recording = RecordingOfLine(prose, folders);
  if (!recording.path.empty()) return recording;
  const std::string_view written =
      reader.FieldsFrom(reader.fields().size() > 1 ? 1 : 0);
  const std::optional<PipedFile> piped = FileOfPipe(written);
  recording.refusal = fmt::format(
      "{}:{}: {}", reader.name(), reader.line_number(),
      prose.back() == '|' && !piped
          ? "the entry is a command, which is never run; write its output to a "
            "file and list that"
          : fmt::format(
                "there is no file {}, here or beside the list; check the path",
                piped ? piped->path : written));
  return recording;
}

Excerpt ReadExcerpt(const TextReader& reader) {
  const std::vector<std::string_view>& fields = reader.fields();
  if (fields.size() != 4 && fields.size() != 5)
    reader.Reject("expected 'id recording start end'");
  Excerpt excerpt{reader.ToNumber(fields[2]), reader.ToNumber(fields[3])};
  if (excerpt.end_seconds == -1) excerpt.end_seconds = HUGE_VAL;
  if (excerpt.start_seconds < 0 || excerpt.end_seconds <= excerpt.start_seconds)
    reader.Reject("give a start from 0 and a later end, in seconds");
  if (fields.size() == 5)
    excerpt.channel = reader.ToCount(fields[4], kMaxChannels - 1);
  return excerpt;
}

}  // namespace

TextReader OpenList(const std::string& path, const WarningHandler& warn,
                    TextForm form) {
  std::string bytes = ReadWholeFile(path, warn);
  const std::string name = InputName(path);
  if (bytes.find('\0') == std::string::npos) return {bytes, name, form};
  // Wide characters are full of zero bytes.
  bytes = FromWideEncoding(std::move(bytes), name);
  std::vector<std::string> damaged;
  const std::vector<std::string_view> lines = SplitAt(bytes, '\n');
  for (size_t i = 0; i < lines.size(); ++i) {
    if (lines[i].find('\0') != std::string_view::npos)
      damaged.push_back(std::to_string(i + 1));
  }
  // Otherwise it is no text at all, and is refused.
  if (!damaged.empty() && 2 * damaged.size() <= lines.size() &&
      lines[0].find('\0') >= 4 && !IsAudioFile(path)) {
    warn(fmt::format("{}: has NUL bytes in these lines; type them again: {}",
                     name, ListSome(damaged)));
    std::replace(bytes.begin(), bytes.end(), '\0', kDamageMark);
  }
  return {bytes, name, form};
}

std::string LocateListedFile(std::string_view written,
                             const std::vector<std::string>& folders) {
  const std::string prose = AsProse(written);
  for (const std::string& name :
       {std::string(written), prose, Decomposed(prose)}) {
    for (const std::string& folder : folders) {
      const std::string path = std::filesystem::path(folder) / name;
      if (!name.empty() && PathExists(path))
        return path == kStandardStream ? "./-" : path;
    }
  }
  const bool is_quoted = written.size() > 2 &&
                         written.front() == written.back() &&
                         (written[0] == '"' || written[0] == '\'');
  return is_quoted && written[1] != written[0]
             ? LocateListedFile(written.substr(1, written.size() - 2), folders)
             : "";
}

std::string ListedId(const std::string& id) {
  return WithoutSpaces(AsProse(id));
}

std::vector<Recording> ReadRecordingList(const std::string& path,
                                         const WarningHandler& warn) {
  std::vector<Recording> recordings;
  for (TextReader reader = OpenList(path, warn, TextForm::kBytes);
       reader.NextLine();) {
    if (std::optional<Recording> recording =
            ReadRecording(reader, {"", FolderOf(path)}))
      recordings.push_back(std::move(*recording));
  }
  if (recordings.empty())
    Fail("{}: lists no recordings; write a line 'id path' for each",
         InputName(path));
  return recordings;
}

std::vector<Recording> ReadSegments(const std::string& path,
                                    const std::vector<Recording>& recordings,
                                    const WarningHandler& warn,
                                    bool refuses_rows_singly) {
  std::unordered_map<std::string, const Recording*> by_id;
  for (const Recording& recording : recordings)
    by_id.emplace(ListedId(recording.id), &recording);
  std::vector<Recording> segments;
  for (TextReader reader = OpenList(path, warn); reader.NextLine();) {
    if (reader.fields()[0] == "#") continue;
    Excerpt excerpt;
    try {
      excerpt = ReadExcerpt(reader);
    } catch (const Error& error) {
      if (!refuses_rows_singly) throw;
      segments.push_back(
          {std::string(reader.fields()[0]), "", "", error.what(), excerpt});
      continue;
    }
    const auto whole = by_id.find(std::string(reader.fields()[1]));
    Recording& segment = segments.emplace_back(
        whole == by_id.end() ? Recording() : *whole->second);
    segment.id = reader.fields()[0];
    segment.whole_id = reader.fields()[1];
    if (segment.excerpt && !excerpt.channel)
      excerpt.channel = segment.excerpt->channel;
    segment.excerpt = excerpt;
    if (whole == by_id.end())
      segment.refusal = fmt::format(
          "{}:{}: the list has no recording {}; add it there", reader.name(),
          reader.line_number(), Quote(reader.fields()[1]));
  }
  if (segments.empty())
    Fail(
        "{}: lists no segments; write a line 'id recording start end' for each",
        InputName(path));
  return segments;
}

void ReadSpeakers(const std::string& path, std::vector<Recording>* recordings,
                  const WarningHandler& warn) {
  TextReader reader = OpenList(path, warn);
  std::unordered_map<std::string, std::string> speakers;
  while (reader.NextLine()) {
    const std::vector<std::string_view>& fields = reader.fields();
    if (fields[0] == "#" ||
        reader.line().find(kDamageMark) != std::string_view::npos)
      continue;
    if (fields.size() != 2)
      reader.Reject(
          "expected a recording's id and its speaker, each without spaces");
    if (speakers.emplace(fields[0], fields[1]).first->second != fields[1])
      reader.Reject("{} has two speakers; keep one", Quote(fields[0]));
  }
  std::vector<std::string> unlisted;
  for (Recording& recording : *recordings) {
    recording.speaker = speakers[ListedId(recording.id)];
    if (recording.speaker.empty()) unlisted.push_back(recording.id);
  }
  if (!unlisted.empty())
    warn(fmt::format("{}: names no speaker for {}; each of these stands alone",
                     reader.name(), ListSome(unlisted)));
}

}  // namespace lexivox
