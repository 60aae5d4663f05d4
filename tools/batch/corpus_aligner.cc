#include "tools/batch/corpus_aligner.h"

#include <algorithm>
#include <filesystem>
#include <map>
#include <mutex>

#include "base/output_file.h"
#include "base/parallel.h"
#include "decoder/alignment/text_aligner.h"
#include "tools/batch/doubt_report.h"
#include "tools/batch/progress_bar.h"
#include "tools/batch/recording_opener.h"
#include "tools/formats/alignment_output.h"
#include "tools/hub/encoders.h"
#include "tools/program/console.h"
#include "tools/program/overwrite_guard.h"
#include "training/corpus/corpus.h"

namespace lexivox {
namespace {

constexpr double kSecondsToLearnVoice = 60;
constexpr size_t kRecordingsInTask = 20;
// In the output folder.
constexpr const char* kDoubtFolder = ".lexivox-doubt";

std::vector<CorpusEntry> ReadShard(const CorpusOptions& options) {
  const Shard shard = ParseShard(options.shard);
  const std::vector<CorpusEntry> all = ReadCorpus(options.corpus, PrintWarning);
  std::map<std::string, std::vector<Recording>> folders;
  for (const CorpusEntry& entry : all) {
    ProtectInput(entry.path);
    folders[entry.folder].push_back(entry);
  }
  for (auto& [folder, recordings] : folders)
    MakeIdsUnique(&recordings, PrintWarning);
  std::map<std::string, size_t> num_taken;
  std::vector<Recording> recordings;
  for (const CorpusEntry& entry : all)
    recordings.push_back(folders[entry.folder][num_taken[entry.folder]++]);
  std::vector<CorpusEntry> chosen;
  for (const size_t i : SelectShard(recordings, shard))
    chosen.emplace_back(all[i]).id = recordings[i].id;
  return chosen;
}

// Each recording starts from what its speaker's first minute taught, so no
// result depends on the threads or on which others were done before.
class CorpusAligner {
 public:
  explicit CorpusAligner(const CorpusOptions& options)
      : options_(options),
        format_(FindOutputFormat(options.decode.format.empty()
                                     ? "textgrid"
                                     : options.decode.format)),
        entries_(ReadShard(options)),
        sources_(OpenSources(options.decode.model)),
        pronouncer_(sources_->LoadPronouncer(PrintWarning)),
        doubts_(entries_.size()),
        progress_({entries_.begin(), entries_.end()}) {}

  std::vector<Doubt> Run() {
    CreateFolders(options_.decode.output);
    for (const CorpusEntry& entry : entries_)
      RefuseToOverwrite(OutputOf(entry));
    std::vector<Task> tasks;
    for (const std::vector<size_t>& group : GroupBySpeaker(entries_)) {
      const auto voice = std::make_shared<Voice>();
      voice->recordings = group;
      for (size_t first = 0; first < group.size(); first += kRecordingsInTask)
        tasks.push_back({voice, first});
    }
    ParallelFor(tasks.size(), options_.num_threads, [&](size_t i) {
      RunTask(tasks[i]);
      tasks[i].voice.reset();
    });
    return std::move(doubts_);
  }

 private:
  struct Voice {
    std::vector<size_t> recordings;
    std::once_flag is_learned;
    std::optional<Speaker> speaker;
  };

  struct Task {
    std::shared_ptr<Voice> voice;  // The last task to end frees it.
    size_t first;                  // Among its recordings.
  };

  std::string OutputOf(const CorpusEntry& entry) const {
    return std::filesystem::path(options_.decode.output) / entry.folder /
           FileNameOf(entry.id, format_.extension);
  }

  std::string DoubtFileOf(const CorpusEntry& entry) const {
    return std::filesystem::path(options_.decode.output) / kDoubtFolder /
           entry.folder / FileNameOf(entry.id, "doubt");
  }

  // Reads until `most_seconds`.
  std::unique_ptr<TextAligner> Listen(const CorpusEntry& entry,
                                      const Speaker& speaker,
                                      double most_seconds,
                                      RecordingOpener* opener) const {
    AudioSource* source = opener->Open(entry);
    if (entry.text.empty() && entry.text_file.empty())
      Fail("{}: has no text in the corpus; add what is said", NameOf(entry));
    const std::string name = entry.text_file.empty()
                                 ? "the text of " + NameOf(entry)
                                 : entry.text_file;
    auto aligner = std::make_unique<TextAligner>(
        sources_, pronouncer_, ReadScript(entry.text, name), name, speaker);
    WarnOfLowRate(entry.path, source->sample_rate_hz(), sources_->acoustic());
    for (std::vector<float> samples;
         aligner->seconds_accepted() < most_seconds && source->Read(&samples);)
      aligner->Accept(samples, source->sample_rate_hz());
    return aligner;
  }

  static std::string NameOf(const CorpusEntry& entry) {
    return std::filesystem::path(entry.folder) / entry.id;
  }

  Speaker LearnVoice(const std::vector<size_t>& recordings) const {
    Speaker speaker;
    if (!sources_->acoustic().can_adapt()) return speaker;
    RecordingOpener opener(options_.decode, IgnoreWarning);
    double seconds_left = recordings.size() > 1 ? kSecondsToLearnVoice : 0;
    for (size_t i = 0; i < recordings.size() && seconds_left > 0; ++i) {
      try {
        const std::unique_ptr<TextAligner> aligner =
            Listen(entries_[recordings[i]], speaker, seconds_left, &opener);
        seconds_left -= aligner->seconds_accepted();
        speaker = aligner->FinishLearning();
      } catch (const Error&) {
        // Aligning it will say what is wrong.
      }
    }
    return speaker;
  }

  // Bad input costs one recording. A failure to write ends the run.
  Doubt Align(const CorpusEntry& entry, const Speaker& speaker,
              RecordingOpener* opener) const {
    Doubt doubt;
    std::string output;
    try {
      const std::unique_ptr<TextAligner> aligner =
          Listen(entry, speaker, HUGE_VAL, opener);
      const Alignment alignment = aligner->Finish(/*measures_misfit=*/true);
      doubt = RateAlignment(aligner->script(), alignment);
      output = FormatAlignment(aligner->script(), alignment, format_, entry.id,
                               aligner->seconds_accepted());
    } catch (const Error& error) {
      PrintError(error.what());
      doubt.status = Doubt::Status::kFailed;
      doubt.remark = error.what();
      return doubt;
    }
    // The result comes last, so that it shows that both are there.
    for (const auto& [path, bytes] :
         {std::pair(DoubtFileOf(entry), DoubtToBytes(doubt)),
          std::pair(OutputOf(entry), output)}) {
      CreateFolders(FolderOf(path));
      WriteWholeFile(path, bytes);
    }
    return doubt;
  }

  void RunTask(const Task& task) {
    Voice& voice = *task.voice;
    RecordingOpener opener(options_.decode, PrintWarning);
    for (size_t i = task.first;
         i < std::min(task.first + kRecordingsInTask, voice.recordings.size());
         ++i) {
      const size_t index = voice.recordings[i];
      const CorpusEntry& entry = entries_[index];
      if (options_.resume && PathExists(OutputOf(entry))) {
        if (IsRegularFile(DoubtFileOf(entry)))
          doubts_[index] =
              ParseDoubt(ReadWholeFile(DoubtFileOf(entry))).value_or(Doubt());
        progress_.Skip(index);
      } else {
        std::call_once(voice.is_learned,
                       [&] { voice.speaker = LearnVoice(voice.recordings); });
        doubts_[index] = Align(entry, *voice.speaker, &opener);
        progress_.Update(index, 1);
      }
      doubts_[index].recording = NameOf(entry);
    }
  }

  const CorpusOptions& options_;
  const OutputFormat& format_;
  std::vector<CorpusEntry> entries_;
  std::shared_ptr<const ModelSources> sources_;
  Pronouncer pronouncer_;
  std::vector<Doubt> doubts_;  // By entry.
  ProgressBar progress_;
};

}  // namespace

int AlignCorpus(const CorpusOptions& options) {
  if (options.decode.output == kStandardStream)
    throw UsageError(
        "--corpus writes a file for each recording; give -o FOLDER/");
  const std::vector<Doubt> doubts = CorpusAligner(options).Run();
  WriteWholeFile(std::string(kStandardStream), DoubtReport(doubts));
  const bool has_failure =
      std::any_of(doubts.begin(), doubts.end(), [](const Doubt& doubt) {
        return doubt.status == Doubt::Status::kFailed;
      });
  return has_failure ? kExitFailed : kExitDone;
}

}  // namespace lexivox
