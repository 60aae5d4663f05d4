#include "training/corpus/table_corpus.h"

#include <algorithm>
#include <filesystem>

#include "base/file.h"
#include "frontend/audio/audio_file.h"
#include "training/corpus/table_file.h"

namespace lexivox {
namespace {

// Empty if it is in none of the folders.
std::string LocateClip(std::string file,
                       const std::vector<std::string>& folders) {
  std::string found = LocateListedFile(file, folders);
  if (IsRegularFile(found)) return found;
  std::replace(file.begin(), file.end(), '\\', '/');
  // A table may have been made on another machine, or before a conversion.
  const std::filesystem::path name = std::filesystem::path(file).filename();
  const std::string stem = HasAudioExtension(file) ? name.stem() : name;
  for (const std::string& other :
       {file, file + ".mp3", file + ".wav", name.string(), stem + ".mp3",
        stem + ".wav", stem + ".flac"}) {
    found = LocateListedFile(other, folders);
    if (IsRegularFile(found)) return found;
  }
  return "";
}

}  // namespace

std::optional<std::vector<CorpusEntry>> ReadTableCorpus(
    const std::string& path, const WarningHandler& warn) {
  std::vector<std::string> folders;
  for (const char* name : {"/clips/", "/audios/", "/wavs/", "/audio/", "/"}) {
    if (IsFolder(FolderOf(path) + name))
      folders.push_back(FolderOf(path) + name);
  }
  if (folders.empty()) folders = {""};
  std::vector<CorpusEntry> entries;
  std::vector<std::string> without_file;
  const auto add = [&](const ClipRow& row) {
    if (row.file.empty()) {
      if (!row.text.empty()) without_file.push_back(Quote(AsProse(row.text)));
      return;
    }
    std::string found = LocateClip(row.file, folders);
    if (found.empty()) found = std::filesystem::path(folders[0]) / row.file;
    entries.push_back(
        {{StemOf(found), found, AsProse(row.speaker), ""}, AsProse(row.text)});
  };
  const auto exists = [&](const std::string& file) {
    return !LocateClip(file, folders).empty();
  };
  if (!ParseClipTable(OpenList(path, warn, TextForm::kBytes).text(), exists,
                      add))
    return std::nullopt;
  if (!without_file.empty())
    warn(
        fmt::format("{}: names no file for these texts, which are left out: {}",
                    InputName(path), ListSome(without_file)));
  return entries;
}

}  // namespace lexivox
