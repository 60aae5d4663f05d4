#include "tools/batch/corpus_aligner.h"

#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <deque>
#include <filesystem>
#include <map>

#include "base/output_file.h"
#include "base/parallel.h"
#include "tools/batch/entry_aligner.h"
#include "tools/batch/progress_bar.h"
#include "tools/formats/alignment_output.h"
#include "tools/program/console.h"
#include "tools/program/overwrite_guard.h"
#include "training/corpus/corpus.h"

namespace lexivox {
namespace {

constexpr size_t kEntriesInTask = 20;
// In the output folder.
constexpr const char* kDoubtFolder = ".lexivox-doubt";

bool HasFailed(const Doubt& doubt) {
  return doubt.status == Doubt::Status::kFailed;
}

// A file to write: of one entry, or of all the segments of a recording.
struct CorpusOutput {
  std::string id;
  std::string folder;
  bool is_joined = false;
  std::vector<size_t> entries;
  bool is_wanted = false;  // In this shard, and not finished before.
  std::atomic<size_t> num_done{0};
};

class CorpusAligner {
 public:
  explicit CorpusAligner(const CorpusOptions& options)
      : options_(options),
        shard_(ParseShard(options.shard)),
        format_(FormatOf(options.decode)),
        entries_(ReadCorpus(options.corpus, PrintWarning,
                            !options.decode.labels.file.empty())),
        output_of_(entries_.size()),
        aligner_(entries_, options.decode),
        doubts_(entries_.size()),
        segments_(entries_.size()),
        progress_({entries_.begin(), entries_.end()}) {}

  std::vector<Doubt> Run() {
    const std::vector<size_t> chosen = ChooseOutputs();
    CreateFolders(options_.decode.output);
    for (const size_t i : chosen) {
      RefuseToOverwrite(PathOf(outputs_[i]));
      outputs_[i].is_wanted = !options_.resume || !Recall(outputs_[i]);
    }
    const std::vector<std::vector<size_t>> tasks = MakeTasks();
    ParallelFor(tasks.size(), options_.num_threads,
                [&](size_t i) { RunTask(tasks[i]); });
    std::vector<Doubt> report;
    for (const size_t i : chosen) {
      for (const size_t entry : outputs_[i].entries)
        report.emplace_back(std::move(doubts_[entry])).recording =
            NameOf(entries_[entry]);
    }
    return report;
  }

 private:
  static const OutputFormat& FormatOf(const DecodeOptions& options) {
    OutputFormatOf(options);  // It refuses a name such as "all.eaf".
    return FindOutputFormat(options.format.empty() ? "textgrid"
                                                   : options.format);
  }

  void GroupEntries() {
    std::map<std::pair<std::string, std::string>, size_t> joined;
    for (size_t i = 0; i < entries_.size(); ++i) {
      const CorpusEntry& entry = entries_[i];
      ProtectInput(entry.path);
      const bool is_joined = entry.is_interval || (options_.joins_segments &&
                                                   !entry.whole_id.empty());
      const size_t next = outputs_.size();
      output_of_[i] =
          is_joined ? joined.try_emplace({entry.path, entry.whole_id}, next)
                          .first->second
                    : next;
      if (output_of_[i] == next) outputs_.emplace_back();
      CorpusOutput& output = outputs_[output_of_[i]];
      output.id = is_joined ? entry.whole_id : entry.id;
      output.folder = entry.folder;
      output.is_joined = is_joined;
      output.entries.push_back(i);
    }
  }

  // Those of the shard, with ids that differ within each folder.
  std::vector<size_t> ChooseOutputs() {
    GroupEntries();
    std::map<std::string, std::vector<Recording>> folders;
    for (const CorpusOutput& output : outputs_) {
      const CorpusEntry& first = entries_[output.entries[0]];
      folders[output.folder].push_back(
          {output.id, first.path, output.is_joined ? "" : first.speaker, ""});
    }
    for (auto& [folder, recordings] : folders)
      MakeIdsUnique(&recordings, PrintWarning);
    std::map<std::string, size_t> num_taken;
    std::vector<Recording> recordings;
    for (CorpusOutput& output : outputs_) {
      output.id =
          recordings
              .emplace_back(folders[output.folder][num_taken[output.folder]++])
              .id;
      if (!output.is_joined) entries_[output.entries[0]].id = output.id;
    }
    return SelectShard(recordings, shard_);
  }

  std::string PathOf(const CorpusOutput& output) const {
    return std::filesystem::path(options_.decode.output) / output.folder /
           FileNameOf(output.id, format_.extension);
  }

  std::string NoteOf(const CorpusOutput& output,
                     const std::string& kind) const {
    return std::filesystem::path(options_.decode.output) / kDoubtFolder /
           output.folder / FileNameOf(output.id, kind);
  }

  // It marks a result that is partial, or older than a failure. Its user may
  // have corrected that, so it is not removed.
  std::string FailureNoteOf(const CorpusOutput& output) const {
    return NoteOf(output, format_.extension + "-failed");
  }

  // Returns whether an earlier run finished it.
  bool Recall(const CorpusOutput& output) {
    if (!PathExists(PathOf(output)) || PathExists(FailureNoteOf(output)))
      return false;
    const std::string note = NoteOf(output, "doubt");
    std::vector<Doubt> doubts;
    if (IsRegularFile(note)) doubts = ParseDoubts(ReadWholeFile(note));
    if (doubts.size() != output.entries.size()) return true;
    for (size_t i = 0; i < doubts.size(); ++i)
      doubts_[output.entries[i]] = std::move(doubts[i]);
    return true;
  }

  // A task is some recordings of one speaker, or segments in order of time. It
  // reads a recording from its start, so one is shared out only among threads
  // that would be idle.
  std::vector<std::vector<size_t>> MakeTasks() {
    std::vector<size_t> wanted;
    for (size_t i = 0; i < entries_.size(); ++i) {
      if (outputs_[output_of_[i]].is_wanted) {
        wanted.push_back(i);
      } else {
        aligner_.Release(i);
        progress_.Skip(i);
      }
    }
    const auto group_of = [&](size_t i) -> std::string_view {
      return entries_[i].whole_id.empty() ? entries_[i].speaker
                                          : entries_[i].path;
    };
    const size_t share = wanted.size() / options_.num_threads + 1;
    std::vector<std::vector<size_t>> tasks;
    for (const std::vector<size_t>& group : GroupBySpeaker(wanted, group_of)) {
      const size_t size = entries_[wanted[group[0]]].whole_id.empty()
                              ? kEntriesInTask
                              : std::max(share, kEntriesInTask);
      for (size_t i = 0; i < group.size(); ++i) {
        if (i % size == 0) tasks.emplace_back();
        tasks.back().push_back(wanted[group[i]]);
      }
    }
    return tasks;
  }

  // A failure to write ends the run.
  void Write(const CorpusOutput& output,
             const std::function<std::string()>& make) const {
    const auto write = [](const std::string& path, const std::string& bytes) {
      CreateFolders(FolderOf(path));
      WriteWholeFile(path, bytes);
    };
    std::vector<Doubt> doubts;
    for (const size_t entry : output.entries) doubts.push_back(doubts_[entry]);
    const size_t num_failed =
        std::count_if(doubts.begin(), doubts.end(), HasFailed);
    if (num_failed == doubts.size() && !PathExists(PathOf(output))) return;
    if (num_failed > 0) write(FailureNoteOf(output), "");
    if (num_failed == doubts.size())
      return PrintWarning(PathOf(output) +
                          ": is from an earlier run, and may no longer fit");
    // The result comes last, so that it shows that both are there.
    write(NoteOf(output, "doubt"), DoubtsToBytes(doubts));
    write(PathOf(output), make());
    if (num_failed == 0) unlink(FailureNoteOf(output).c_str());
  }

  std::string Join(const CorpusOutput& output, RecordingOpener* opener) {
    std::vector<AlignedSegment> segments;
    for (const size_t entry : output.entries)
      segments.push_back(std::move(segments_[entry]));
    return FormatSegments(segments, format_, output.id,
                          opener->SecondsOf(entries_[output.entries[0]].path));
  }

  void RunTask(const std::vector<size_t>& task) {
    RecordingOpener opener = aligner_.MakeOpener(PrintWarning);
    for (const size_t index : task) {
      const AlignedEntry aligned = aligner_.Align(index, &opener);
      aligner_.Release(index);
      doubts_[index] = aligned.doubt;
      CorpusOutput& output = outputs_[output_of_[index]];
      if (output.is_joined) {
        segments_[index] = ToSegment(entries_[index], aligned, format_);
        doubts_[index].worst_seconds += segments_[index].start_seconds;
      }
      if (++output.num_done == output.entries.size())
        Write(output, [&] {
          return output.is_joined
                     ? Join(output, &opener)
                     : FormatAlignment(aligned.script, aligned.alignment,
                                       format_, output.id, aligned.seconds);
        });
      progress_.Update(index, 1);
    }
  }

  const CorpusOptions& options_;
  Shard shard_;
  const OutputFormat& format_;
  std::vector<CorpusEntry> entries_;
  std::deque<CorpusOutput> outputs_;
  std::vector<size_t> output_of_;  // By entry.
  EntryAligner aligner_;
  // These two are by entry.
  std::vector<Doubt> doubts_;
  std::vector<AlignedSegment> segments_;
  ProgressBar progress_;
};

}  // namespace

int AlignCorpus(const CorpusOptions& options) {
  if (options.decode.output == kStandardStream)
    throw UsageError(
        "--corpus writes a file for each recording; give -o FOLDER/");
  const std::vector<Doubt> doubts = CorpusAligner(options).Run();
  WriteWholeFile(std::string(kStandardStream), DoubtReport(doubts));
  return std::any_of(doubts.begin(), doubts.end(), HasFailed) ? kExitFailed
                                                              : kExitDone;
}

}  // namespace lexivox
