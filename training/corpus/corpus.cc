#include "training/corpus/corpus.h"

#include <algorithm>
#include <filesystem>
#include <map>
#include <set>
#include <tuple>

#include "base/file.h"
#include "base/text_reader.h"
#include "base/unicode.h"
#include "training/corpus/table_file.h"

namespace lexivox {
namespace {

using TextsById = std::map<std::string, std::string>;

void ReadTexts(const std::string& path, const WarningHandler& warn,
               TextsById* texts) {
  for (TextReader reader = TextReader::Open(path, warn); reader.NextLine();) {
    if (!texts->emplace(reader.fields()[0], reader.FieldsFrom(1)).second)
      reader.Reject("{} has two texts; keep one", Quote(reader.fields()[0]));
  }
}

std::vector<CorpusEntry> ReadKaldiFolder(const std::string& folder,
                                         const WarningHandler& warn) {
  std::vector<Recording> recordings =
      ReadRecordingList(folder + "/wav.scp", warn);
  if (PathExists(folder + "/segments")) {
    recordings = ReadSegments(folder + "/segments", recordings, warn,
                              /*refuses_rows_singly=*/true);
    std::stable_sort(recordings.begin(), recordings.end(),
                     [](const Recording& a, const Recording& b) {
                       return std::tie(a.path, a.excerpt->channel) <
                              std::tie(b.path, b.excerpt->channel);
                     });
  }
  if (PathExists(folder + "/utt2spk"))
    ReadSpeakers(folder + "/utt2spk", &recordings, warn);
  TextsById texts;
  ReadTexts(folder + "/text", warn, &texts);
  std::vector<CorpusEntry> entries;
  for (const Recording& recording : recordings)
    entries.push_back({recording, texts[ListedId(recording.id)]});
  return entries;
}

std::vector<CorpusEntry> ReadCommonVoice(const std::string& path,
                                         const WarningHandler& warn) {
  enum Column { kPath, kSentence, kSpeaker };
  const std::string folder =
      FolderOf(path) + (IsFolder(FolderOf(path) + "/clips") ? "/clips/" : "/");
  std::vector<CorpusEntry> entries;
  const auto add = [&](const TableRow& row) {
    const std::string& file = row[kPath];
    if (file.empty()) return;
    const std::string found = LocateListedFile(file, {folder});
    entries.push_back(
        {{StemOf(file),
          found.empty() ? (std::filesystem::path(folder) / file).string()
                        : found,
          AsProse(row[kSpeaker]), ""},
         AsProse(row[kSentence])});
  };
  if (!ParseTable(TextReader::Open(path, warn, TextForm::kBytes).text(),
                  {"path", "sentence", "client_id"}, /*num_required=*/2, add))
    Fail(
        "{}: expected the columns path and sentence; name a corpus's folder or "
        "a Common Voice .tsv",
        InputName(path));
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

std::vector<CorpusEntry> ReadRecordingTree(const std::string& folder,
                                           const WarningHandler& warn) {
  const std::set<std::filesystem::path> files = FilesUnder(folder);
  TextsById chapter_texts;
  std::map<std::filesystem::path, std::string>
      text_files;  // By path without extension.
  for (const std::filesystem::path& file : files) {
    const std::string extension = FoldCase(file.extension().string());
    if (EndsWith(FoldCase(file.string()), ".trans.txt")) {
      try {
        ReadTexts(file, warn, &chapter_texts);
      } catch (const Error& error) {
        warn(error.what());  // Its recordings are then reported as having no
                             // text.
      }
    } else if (extension == ".txt" || extension == ".lab") {
      text_files.emplace(file.parent_path() / file.stem(), file);
    }
  }
  std::vector<CorpusEntry> entries;
  for (const std::filesystem::path& file : files) {
    if (!HasAudioExtension(file)) continue;
    const std::string subfolder = file.lexically_relative(folder).parent_path();
    CorpusEntry entry{{file.stem(), file, subfolder, ""}, "", "", subfolder};
    if (const auto text = chapter_texts.find(ListedId(entry.id));
        text != chapter_texts.end()) {
      entry.text = text->second;
      entry.speaker = SplitAt(entry.id, '-')[0];
    } else if (const auto beside =
                   text_files.find(file.parent_path() / file.stem());
               beside != text_files.end()) {
      entry.text_file = beside->second;
      try {
        entry.text = TextReader::Open(entry.text_file, warn).text();
      } catch (const Error& error) {
        entry.refusal = error.what();
      }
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
    entries = ReadCommonVoice(path, warn);
  } else {
    entries = PathExists(path + "/wav.scp") ? ReadKaldiFolder(path, warn)
                                            : ReadRecordingTree(path, warn);
  }
  if (entries.empty())
    Fail(
        "{}: holds no recordings; name a Kaldi data folder, a Common Voice "
        ".tsv, or a folder of recordings with their texts",
        path);
  return entries;
}

}  // namespace lexivox
