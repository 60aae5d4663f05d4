#include "training/corpus/corpus.h"

#include <algorithm>
#include <filesystem>
#include <map>
#include <set>

#include "base/file.h"
#include "base/text_reader.h"
#include "base/unicode.h"
#include "training/corpus/recording_list.h"

namespace lexivox {
namespace {

using TextsById = std::map<std::string, std::string>;

void ReadTexts(const std::string& path, TextsById* texts) {
  for (TextReader reader = TextReader::Open(path); reader.NextLine();) {
    if (!texts->emplace(reader.fields()[0], reader.FieldsFrom(1)).second)
      reader.Reject("{} has two texts; keep one", Quote(reader.fields()[0]));
  }
}

std::vector<CorpusEntry> CutIntoSegments(
    const std::string& path, const std::vector<CorpusEntry>& recordings) {
  std::map<std::string, std::string> paths;
  for (const CorpusEntry& recording : recordings)
    paths[recording.id] = recording.path;
  std::vector<CorpusEntry> entries;
  for (TextReader reader = TextReader::Open(path); reader.NextLine();) {
    const std::vector<std::string_view>& fields = reader.fields();
    if (fields.size() != 4 && fields.size() != 5)
      reader.Reject("expected 'id recording start end'");
    const auto recording = paths.find(std::string(fields[1]));
    if (recording == paths.end())
      reader.Reject("wav.scp has no recording {}; add it there",
                    Quote(fields[1]));
    const double start = reader.ToNumber(fields[2]);
    const double end =
        fields[3] == "-1" ? HUGE_VAL : reader.ToNumber(fields[3]);
    if (start < 0 || end <= start)
      reader.Reject("give a start from 0 and a later end, in seconds");
    entries.push_back(
        {std::string(fields[0]), recording->second, "", "", start, end});
  }
  std::stable_sort(entries.begin(), entries.end(),
                   [](const CorpusEntry& a, const CorpusEntry& b) {
                     return a.path < b.path;
                   });
  return entries;
}

std::vector<CorpusEntry> ReadKaldiFolder(const std::string& folder,
                                         const WarningHandler& warn) {
  TextReader list = TextReader::Open(folder + "/wav.scp");
  std::vector<CorpusEntry> entries;
  for (const Recording& recording : ReadRecordingList(&list, folder)) {
    if (!recording.refusal.empty()) warn(recording.refusal);
    entries.push_back({recording.id,
                       recording.refusal.empty() ? recording.path : "", "",
                       ""});
  }
  if (PathExists(folder + "/segments"))
    entries = CutIntoSegments(folder + "/segments", entries);
  std::vector<Recording> speakers;
  for (const CorpusEntry& entry : entries)
    speakers.push_back({entry.id, "", "", ""});
  if (PathExists(folder + "/utt2spk")) {
    TextReader reader = TextReader::Open(folder + "/utt2spk");
    ReadSpeakers(&reader, &speakers, warn);
  }
  TextsById texts;
  ReadTexts(folder + "/text", &texts);
  for (size_t i = 0; i < entries.size(); ++i) {
    entries[i].speaker = speakers[i].speaker;
    entries[i].text = texts[WithoutSpaces(entries[i].id)];
  }
  entries.erase(std::remove_if(entries.begin(), entries.end(),
                               [](const CorpusEntry& entry) {
                                 return entry.path.empty();
                               }),
                entries.end());
  return entries;
}

std::vector<CorpusEntry> ReadCommonVoice(const std::string& path) {
  TextReader reader = TextReader::Open(path);
  // A trimmed line has lost the tabs of any empty cells at its start.
  const auto cells = [&] {
    const std::string_view text = reader.text();
    const size_t start = reader.line().data() - text.data();
    const size_t line_start = text.rfind('\n', start) + 1;
    return SplitAt(
        text.substr(line_start, start - line_start + reader.line().size()),
        '\t');
  };
  std::map<std::string, size_t> columns;
  if (reader.NextLine()) {
    const std::vector<std::string_view> names = cells();
    for (size_t i = 0; i < names.size(); ++i)
      columns.emplace(FoldCase(Trim(names[i])), i);
  }
  if (columns.count("path") == 0 || columns.count("sentence") == 0)
    reader.Reject(
        "expected the columns path and sentence, between tabs; name a corpus's "
        "folder or a Common Voice .tsv");
  const std::string folder =
      FolderOf(path) + (IsFolder(FolderOf(path) + "/clips") ? "/clips/" : "/");
  std::vector<CorpusEntry> entries;
  while (reader.NextLine()) {
    const std::vector<std::string_view> row = cells();
    const auto cell = [&](const char* name) {
      const auto column = columns.find(name);
      return column == columns.end() || column->second >= row.size()
                 ? std::string()
                 : std::string(Trim(row[column->second]));
    };
    const std::string file = cell("path");
    if (!file.empty())
      entries.push_back({StemOf(file), file[0] == '/' ? file : folder + file,
                         cell("client_id"), cell("sentence")});
  }
  return entries;
}

bool HasAudioExtension(const std::filesystem::path& path) {
  static const std::set<std::string> kExtensions = {
      ".aif", ".aiff", ".flac", ".m4a", ".mp3",
      ".ogg", ".opus", ".sph",  ".wav", ".webm"};
  return kExtensions.count(FoldCase(path.extension().string())) != 0;
}

// Sorted, and without hidden files such as macOS leaves.
std::set<std::filesystem::path> FilesUnder(const std::string& folder) {
  std::set<std::filesystem::path> files;
  std::error_code error;
  for (std::filesystem::recursive_directory_iterator each(
           folder, std::filesystem::directory_options::follow_directory_symlink,
           error),
       end;
       !error && each != end; each.increment(error)) {
    if (StartsWith(each->path().filename().string(), ".")) {
      each.disable_recursion_pending();
    } else {
      files.insert(each->path());
    }
  }
  if (error) Fail("{}: cannot list: {}", folder, error.message());
  return files;
}

std::vector<CorpusEntry> ReadRecordingTree(const std::string& folder) {
  const std::set<std::filesystem::path> files = FilesUnder(folder);
  TextsById chapter_texts;
  std::map<std::filesystem::path, std::string>
      text_files;  // By path without extension.
  for (const std::filesystem::path& file : files) {
    const std::string extension = FoldCase(file.extension().string());
    if (EndsWith(file.string(), ".trans.txt")) {
      ReadTexts(file, &chapter_texts);
    } else if (extension == ".txt" || extension == ".lab") {
      text_files.emplace(file.parent_path() / file.stem(), file);
    }
  }
  std::vector<CorpusEntry> entries;
  for (const std::filesystem::path& file : files) {
    if (!HasAudioExtension(file)) continue;
    CorpusEntry entry{file.stem(), file,
                      file.lexically_relative(folder).parent_path(), ""};
    if (const auto text = chapter_texts.find(entry.id);
        text != chapter_texts.end()) {
      entry.text = text->second;
      entry.speaker = SplitAt(entry.id, '-')[0];
    } else if (const auto beside =
                   text_files.find(file.parent_path() / file.stem());
               beside != text_files.end()) {
      entry.text = TextReader::Open(beside->second).text();
    }
    entries.push_back(std::move(entry));
  }
  return entries;
}

}  // namespace

std::vector<CorpusEntry> ReadCorpus(const std::string& path,
                                    const WarningHandler& warn) {
  std::vector<CorpusEntry> entries;
  if (!IsFolder(path)) {
    entries = ReadCommonVoice(path);
  } else {
    entries = PathExists(path + "/wav.scp") ? ReadKaldiFolder(path, warn)
                                            : ReadRecordingTree(path);
  }
  if (entries.empty())
    Fail(
        "{}: holds no recordings; name a Kaldi data folder, a Common Voice "
        ".tsv, or a folder of recordings with their texts",
        path);
  return entries;
}

}  // namespace lexivox
