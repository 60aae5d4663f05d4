#include "training/corpus/corpus_check.h"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <map>
#include <set>

#include "base/archive.h"
#include "base/output_file.h"
#include "frontend/audio/audio_file.h"

namespace lexivox {
namespace {

// A table's cell holds no tab or line break.
std::string AsCell(std::string text) {
  std::replace_if(
      text.begin(), text.end(),
      [](char each) { return each == '\t' || each == '\n' || each == '\r'; },
      ' ');
  return text;
}

struct AudioCheck {
  std::string problem;
  int sample_rate_hz = 0;
};

AudioCheck CheckAudio(const std::string& path) {
  try {
    const std::unique_ptr<AudioSource> source =
        OpenAudioFile(path, IgnoreWarning);
    for (std::vector<float> block; source->Read(&block);) {
      if (!block.empty()) return {"", source->sample_rate_hz()};
    }
    return {path + ": holds no samples; record it again"};
  } catch (const Error& error) {
    return {error.what()};
  }
}

// By path.
std::map<std::string, AudioCheck> CheckAllAudio(
    const std::vector<CorpusEntry>& corpus, const Workers& workers) {
  std::map<std::string, AudioCheck> checks;
  std::vector<std::string> paths;
  for (const CorpusEntry& entry : corpus) {
    if (entry.refusal.empty() && checks.try_emplace(entry.path).second)
      paths.push_back(entry.path);
  }
  workers.ForEach("checking", paths.size(), [&](size_t i) {
    checks.at(paths[i]) = CheckAudio(paths[i]);
  });
  return checks;
}

void WarnOfWords(const std::string& dictionary_name,
                 const TrainingLexicon& lexicon, const WarningHandler& warn) {
  std::vector<std::string> words;
  for (WordId id = 1; id < lexicon.words().size(); ++id) {
    if (lexicon.IsUnknown(id)) words.push_back(lexicon.words()[id]);
  }
  if (!words.empty())
    warn(fmt::format("{}: lacks these words, which count as unknown speech: {}",
                     dictionary_name, ListSome(words)));
  words.clear();
  for (const WordId id : lexicon.guessed())
    words.push_back(lexicon.words()[id]);
  if (!words.empty())
    warn(fmt::format(
        "{}: lacks these words, whose pronunciations are guessed: {}",
        dictionary_name, ListSome(words)));
}

}  // namespace

void LeftOutList::Add(const CorpusEntry& entry, const std::string& reason) {
  rows_ += fmt::format("{}\t{}\t{}\n", AsCell(entry.id), AsCell(entry.path),
                       AsCell(reason));
  ++num_rows_;
}

void LeftOutList::AddMisfits(const std::vector<const CorpusEntry*>& misfits,
                             const WarningHandler& warn) {
  std::vector<std::string> ids;
  for (const CorpusEntry* entry : misfits) {
    Add(*entry, "the text does not fit the audio");
    ids.push_back(entry->id);
  }
  if (!ids.empty())
    warn("these recordings do not fit their texts, and are left out: " +
         ListSome(ids));
}

void LeftOutList::Write(const Job& job) const {
  if (num_rows_ == 0) return;
  WriteWholeFile(job.model_folder + "/" + kLeftOutFile,
                 "id\tfile\treason\n" + rows_);
  job.report(
      fmt::format("recordings left out: {}; see {} in the model's folder",
                  num_rows_, kLeftOutFile));
}

uint64_t CheckedCorpus::Key() const {
  uint64_t key = held_back.size();
  for (const Clip& clip : clips) {
    const CorpusEntry& entry = clip.entry;
    const Excerpt part = entry.excerpt.value_or(Excerpt());
    std::error_code ignored;
    key = HashBytes(
        fmt::format("{}\n{}\n{}\n{} {} {} {} {}", entry.id, entry.speaker,
                    entry.text, part.start_seconds, part.end_seconds,
                    part.channel.value_or(-1),
                    std::filesystem::file_size(entry.path, ignored),
                    std::filesystem::last_write_time(entry.path, ignored)
                        .time_since_epoch()
                        .count()),
        key);
  }
  return key;
}

CheckedCorpus CheckCorpus(const std::vector<CorpusEntry>& corpus,
                          const std::string& dictionary_name, const Job& job,
                          TrainingLexicon* lexicon) {
  const std::map<std::string, AudioCheck> audio =
      CheckAllAudio(corpus, job.workers);
  CheckedCorpus checked;
  std::set<std::string> problems;
  std::vector<std::string> empty;
  std::set<std::string> all_tags;
  for (const CorpusEntry& entry : corpus) {
    const std::string& problem =
        entry.refusal.empty() ? audio.at(entry.path).problem : entry.refusal;
    if (!problem.empty()) {
      if (problems.insert(problem).second) job.warn(problem);
      checked.left_out.Add(entry, problem);
      continue;
    }
    std::vector<std::string> tags;
    const std::vector<WordId> words = lexicon->AddText(entry.text, &tags);
    all_tags.insert(tags.begin(), tags.end());
    std::vector<std::string> unknown;
    for (const WordId word : words) {
      if (lexicon->IsUnknown(word)) unknown.push_back(lexicon->words()[word]);
    }
    if (words.empty()) {
      empty.push_back(entry.id);
      checked.left_out.Add(entry, "no text");
    } else if (unknown.size() == words.size()) {
      checked.left_out.Add(entry, fmt::format("no pronunciation for: {}",
                                              fmt::join(unknown, " ")));
    } else {
      checked.clips.push_back(
          {entry, words, audio.at(entry.path).sample_rate_hz});
    }
  }
  if (!empty.empty())
    job.warn("these recordings have no text, and are left out: " +
             ListSome(empty));
  if (!all_tags.empty())
    job.report("taken for tags and speakers' labels, and not for words: " +
               ListSome({all_tags.begin(), all_tags.end()}));
  WarnOfWords(dictionary_name, *lexicon, job.warn);
  if (checked.clips.empty())
    Fail("no recording can be used; mend what the warnings name");
  return checked;
}

}  // namespace lexivox
