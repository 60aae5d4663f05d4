#include "training/corpus/tree_corpus.h"

#include <algorithm>
#include <filesystem>
#include <set>

#include "base/file.h"
#include "frontend/audio/audio_file.h"
#include "graph/text/text_grid_file.h"
#include "training/corpus/file_tree.h"
#include "training/corpus/grid_corpus.h"
#include "training/corpus/table_corpus.h"

namespace lexivox {
namespace {

using FilePath = std::filesystem::path;

// Of files with one name, that whose extension comes first is used.
constexpr std::string_view kTextKinds = ".lab .txt .textgrid .srt .vtt";
constexpr std::string_view kLosslessKinds = ".wav .flac .aiff .aif .sph";

// Past the end if it is none of them.
size_t RankOfKind(const FilePath& file, std::string_view kinds) {
  const std::vector<std::string_view> all = SplitFields(kinds);
  const auto kind =
      std::find(all.begin(), all.end(), FoldCase(file.extension().string()));
  return kind == all.end() ? SIZE_MAX : kind - all.begin();
}

// The names of a recording and its text may differ in how accents are stored.
std::string NameWithoutKind(const FilePath& file) {
  return AsProse((file.parent_path() / file.stem()).string());
}

// Common Voice lists the clips that listeners voted down.
bool ListsRejects(const FilePath& table) {
  return table.stem() == "invalidated" || table.stem() == "cv-invalid";
}

class CorpusTree {
 public:
  CorpusTree(const std::string& folder, const WarningHandler& warn,
             bool of_scores)
      : folder_(folder), warn_(warn) {
    for (const FilePath& file : FilesUnder(folder, warn)) Sort(file, of_scores);
  }

  std::vector<CorpusEntry> Read() {
    std::vector<CorpusEntry> entries;
    std::set<std::string> names;
    for (const FilePath& file : recordings_) {
      const std::string name = NameWithoutKind(file);
      names.insert(name);
      if (best_recordings_.at(name) != file && text_files_.count(name) != 0) {
        warn_(fmt::format("{}: is passed over, as {} has the same text",
                          file.string(), best_recordings_.at(name).string()));
      } else {
        Add(file, &entries);
      }
    }
    std::vector<std::string> lone;
    for (const auto& [name, file] : text_files_) {
      // A folder of recordings often has a README.txt.
      const std::string stem = file.stem();
      if (names.count(name) == 0 && (HasSmallLetter(stem) || HasDigit(stem)))
        lone.push_back(file.lexically_relative(folder_));
    }
    for (const auto& [path, row] : rows_) {
      if (!PathExists(path)) lone.push_back(row.id);
    }
    if (!lone.empty() && !entries.empty())
      warn_(fmt::format("{}: has no recording for these texts: {}", folder_,
                        ListSome(lone)));
    if (!voted_down_.empty())
      warn_(fmt::format("{}: these were voted down, and are left out: {}",
                        folder_, ListSome(voted_down_)));
    return entries;
  }

 private:
  static void KeepBest(const FilePath& file, std::string_view kinds,
                       std::map<std::string, FilePath>* best) {
    FilePath& kept =
        best->try_emplace(NameWithoutKind(file), file).first->second;
    if (RankOfKind(file, kinds) < RankOfKind(kept, kinds)) kept = file;
  }

  void Sort(const FilePath& file, bool of_scores) {
    if (EndsWith(FoldCase(file.string()), ".trans.txt")) {
      try {
        ReadTexts(file, warn_, &chapter_texts_);
      } catch (const Error& error) {
        warn_(error.what());  // Its recordings then have no text.
      }
    } else if (RankOfKind(file, kTextKinds) != SIZE_MAX) {
      KeepBest(file, kTextKinds, &text_files_);
    } else if (RankOfKind(file, ".tsv .csv") != SIZE_MAX) {
      tables_.push_back(file);
    } else if (of_scores
                   ? RankOfKind(file, ".npy") == 0
                   : HasAudioExtension(file.string()) || IsAudioFile(file)) {
      recordings_.push_back(file);
      KeepBest(file, kLosslessKinds, &best_recordings_);
    }
  }

  void CheckOneLanguage() const {
    std::set<std::string> languages;
    for (const FilePath& table : tables_) {
      if (table.filename() == "validated.tsv")
        languages.insert(table.parent_path().filename());
    }
    if (languages.size() > 1)
      Fail("{}: holds Common Voice in several languages; name one's folder: {}",
           folder_, ListSome({languages.begin(), languages.end()}));
  }

  // They are read only once a recording lacks a text.
  void ReadTables() {
    CheckOneLanguage();
    for (const FilePath& table : std::exchange(tables_, {})) {
      try {
        for (CorpusEntry& row : ReadTableCorpus(table, warn_)
                                    .value_or(std::vector<CorpusEntry>())) {
          const std::string path = FilePath(row.path).lexically_normal();
          if (ListsRejects(table)) {
            rejects_.insert(path);
          } else {
            rows_.try_emplace(path, std::move(row));
          }
        }
      } catch (const Error& error) {
        warn_(error.what());
      }
    }
  }

  void AddWithTextFile(CorpusEntry entry, std::vector<CorpusEntry>* entries) {
    try {
      entry.text = TextReader::Open(entry.text_file, warn_).text();
      if (IsTextGrid(entry.text) ||
          RankOfKind(entry.text_file, ".textgrid") == 0) {
        for (CorpusEntry& interval : EntriesOfGrid(entry, warn_))
          entries->push_back(std::move(interval));
        return;
      }
    } catch (const Error& error) {
      entry.refusal = error.what();
      entry.text.clear();
    }
    entries->push_back(std::move(entry));
  }

  void Add(const FilePath& file, std::vector<CorpusEntry>* entries) {
    const std::string subfolder =
        file.lexically_relative(folder_).parent_path();
    CorpusEntry entry{{file.stem(), file, subfolder, ""}, "", "", subfolder};
    if (const auto text = chapter_texts_.find(ListedId(entry.id));
        text != chapter_texts_.end()) {
      entry.text = text->second;
      entry.speaker = SplitAt(entry.id, '-')[0];
      return entries->push_back(std::move(entry));
    }
    if (const auto beside = text_files_.find(NameWithoutKind(file));
        beside != text_files_.end()) {
      entry.text_file = beside->second;
      return AddWithTextFile(std::move(entry), entries);
    }
    ReadTables();
    const std::string path = file.lexically_normal();
    if (const auto row = rows_.find(path); row != rows_.end()) {
      entry.text = row->second.text;
      entry.speaker = row->second.speaker;
      entry.folder.clear();
    } else if (rejects_.count(path) != 0) {
      return voted_down_.push_back(entry.id);
    }
    entries->push_back(std::move(entry));
  }

  std::string folder_;
  const WarningHandler& warn_;
  std::vector<FilePath> recordings_;
  std::vector<FilePath> tables_;
  // These two are by path without extension.
  std::map<std::string, FilePath> best_recordings_;
  std::map<std::string, FilePath> text_files_;
  TextsById chapter_texts_;
  std::map<std::string, CorpusEntry> rows_;  // By path.
  std::set<std::string> rejects_;
  std::vector<std::string> voted_down_;
};

}  // namespace

void ReadTexts(const std::string& path, const WarningHandler& warn,
               TextsById* texts) {
  for (TextReader reader = OpenList(path, warn); reader.NextLine();) {
    const auto [text, is_new] =
        texts->emplace(reader.fields()[0], reader.FieldsFrom(1));
    if (!is_new && text->second != reader.FieldsFrom(1))
      reader.Reject("{} has two texts; keep one", Quote(reader.fields()[0]));
  }
}

std::vector<CorpusEntry> ReadTreeCorpus(const std::string& folder,
                                        const WarningHandler& warn,
                                        bool of_scores) {
  return CorpusTree(folder, warn, of_scores).Read();
}

}  // namespace lexivox
