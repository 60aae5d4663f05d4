#include "training/corpus/corpus.h"

#include <algorithm>
#include <filesystem>
#include <set>
#include <tuple>

#include "base/archive.h"
#include "base/file.h"
#include "graph/text/script.h"
#include "training/corpus/table_corpus.h"
#include "training/corpus/tree_corpus.h"

namespace lexivox {
namespace {

std::vector<CorpusEntry> ReadKaldiFolder(const std::string& folder,
                                         const WarningHandler& warn) {
  const std::vector<Recording> listed =
      ReadRecordingList(folder + "/wav.scp", warn);
  std::vector<Recording> recordings = listed;
  if (PathExists(folder + "/segments")) {
    recordings = ReadSegments(folder + "/segments", listed, warn,
                              /*refuses_rows_singly=*/true);
    std::stable_sort(recordings.begin(), recordings.end(),
                     [](const Recording& a, const Recording& b) {
                       return std::tie(a.path, a.excerpt->start_seconds) <
                              std::tie(b.path, b.excerpt->start_seconds);
                     });
  }
  if (PathExists(folder + "/utt2spk"))
    ReadSpeakers(folder + "/utt2spk", &recordings, warn);
  TextsById texts;
  ReadTexts(folder + "/text", warn, &texts);
  std::vector<CorpusEntry> entries;
  std::set<std::string> used;
  for (const Recording& recording : recordings) {
    entries.push_back({recording, texts[ListedId(recording.id)]});
    used.insert({recording.id, recording.whole_id});
  }
  std::vector<std::string> unused;
  for (const Recording& recording : listed) {
    if (used.count(recording.id) + used.count(ListedId(recording.id)) == 0)
      unused.push_back(recording.id);
  }
  if (!unused.empty())
    warn(fmt::format("{}/segments: has no part of these recordings: {}", folder,
                     ListSome(unused)));
  return entries;
}

// The same for one stretch of audio, by whatever links it is reached.
uint64_t KeyOfSound(const CorpusEntry& entry) {
  std::error_code error;
  const std::string real = std::filesystem::canonical(entry.path, error);
  const Excerpt part = entry.excerpt.value_or(Excerpt());
  return HashBytes(fmt::format("{} {} {} {} {}", error ? entry.id : real,
                               part.start_seconds, part.end_seconds,
                               part.channel.value_or(-1), entry.tier));
}

// Takes out those for which `is_new` is false, with one warning.
template <class IsNew>
void DropRepeats(const std::string& corpus, const IsNew& is_new,
                 const WarningHandler& warn,
                 std::vector<CorpusEntry>* entries) {
  std::vector<std::string> repeats;
  for (CorpusEntry& entry : std::exchange(*entries, {})) {
    if (is_new(entry)) {
      entries->push_back(std::move(entry));
    } else {
      repeats.push_back(entry.id);
    }
  }
  if (!repeats.empty())
    warn(fmt::format("{}: has these a second time, and they are used once: {}",
                     corpus, ListSome(repeats)));
}

// Why its text is of no use, if that is plain to see.
std::string FaultOfText(const CorpusEntry& entry) {
  // Five times the pace of speech, as an aligner can pass over much of a text.
  constexpr double kMostWordsInSecond = 15;
  constexpr size_t kLeastBytesToCheck = 1000;
  const std::string name =
      entry.text_file.empty() ? "the text of " + entry.id : entry.text_file;
  if (entry.text.find(kDamageMark) != std::string::npos)
    return name + ": holds binary data; type it again";
  if (entry.text.size() < kLeastBytesToCheck) return "";
  try {
    const size_t num_words = ParseScript(entry.text, name).words.size();
    if (entry.LastsAtLeast(static_cast<double>(num_words) / kMostWordsInSecond))
      return "";
    return fmt::format(
        "{}: has {} words, far too many for its audio; give only what is said",
        name, num_words);
  } catch (const Error& error) {
    return error.what();
  }
}

}  // namespace

std::vector<CorpusEntry> ReadCorpus(const std::string& path,
                                    const WarningHandler& warn,
                                    bool of_scores) {
  const bool is_kaldi = PathExists(path + "/wav.scp");
  std::vector<CorpusEntry> entries;
  if (IsFolder(path)) {
    entries = is_kaldi ? ReadKaldiFolder(path, warn)
                       : ReadTreeCorpus(path, warn, of_scores);
  } else if (auto rows = ReadTableCorpus(path, warn)) {
    entries = std::move(*rows);
  } else {
    Fail(
        "{}: expected the columns path and sentence; name a corpus's folder or "
        "a Common Voice .tsv",
        InputName(path));
  }
  if (entries.empty())
    Fail(
        "{}: holds no recordings; name a Kaldi data folder, a Common Voice "
        ".tsv, or a folder of recordings with their texts",
        path);
  std::set<uint64_t> seen;
  const auto is_new = [&](const CorpusEntry& entry) {
    // Whoever gives a recording two ids wants it twice.
    const std::string name = is_kaldi ? entry.id : "";
    return seen.insert(HashBytes(name + '\n' + entry.text, KeyOfSound(entry)))
        .second;
  };
  DropRepeats(path, is_new, warn, &entries);
  for (CorpusEntry& entry : entries) {
    if (!entry.refusal.empty()) continue;
    entry.refusal = FaultOfText(entry);
    if (!entry.refusal.empty()) std::string().swap(entry.text);
  }
  return entries;
}

std::vector<CorpusEntry> ReadCorpora(const std::vector<std::string>& paths,
                                     const WarningHandler& warn) {
  std::vector<CorpusEntry> all;
  std::map<uint64_t, size_t> first_corpus;
  for (size_t i = 0; i < paths.size(); ++i) {
    std::vector<CorpusEntry> entries = ReadCorpus(paths[i], warn);
    const auto is_new = [&](const CorpusEntry& entry) {
      return first_corpus.try_emplace(KeyOfSound(entry), i).first->second == i;
    };
    DropRepeats(paths[i], is_new, warn, &entries);
    for (CorpusEntry& entry : entries) {
      // Two corpora may use one name for different people.
      if (!entry.speaker.empty())
        entry.speaker = fmt::format("{} {}", i, entry.speaker);
      all.push_back(std::move(entry));
    }
  }
  return all;
}

}  // namespace lexivox
