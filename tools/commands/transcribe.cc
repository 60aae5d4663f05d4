#include <algorithm>
#include <atomic>
#include <string>
#include <vector>

#include "base/file.h"
#include "base/parallel.h"
#include "base/text_reader.h"
#include "decoder/model/model_sources.h"
#include "tools/batch/lattice_writer.h"
#include "tools/batch/progress_bar.h"
#include "tools/batch/recording_decoder.h"
#include "tools/batch/recording_opener.h"
#include "tools/batch/recordings.h"
#include "tools/batch/result_sink.h"
#include "tools/batch/speaker_preview.h"
#include "tools/commands/shared_flags.h"
#include "tools/program/command_line.h"
#include "tools/program/console.h"
#include "tools/program/overwrite_guard.h"

namespace lexivox {
namespace {

struct TranscribeOptions {
  DecodeOptions decode;
  std::vector<std::string> files;
  std::string list;
  std::string segments;
  std::string utt2spk;
  std::string shard;
  int num_threads = 1;
  bool resume = false;
  bool splits_channels = false;
};

std::vector<Recording> ListRecordings(const TranscribeOptions& options) {
  const Shard shard = ParseShard(options.shard);
  if (options.files.empty() == options.list.empty())
    throw UsageError("give either recordings or --list");
  std::vector<Recording> recordings =
      options.list.empty() ? RecordingsFromPaths(options.files)
                           : ReadRecordingList(options.list, PrintWarning);
  for (const Recording& recording : recordings) ProtectInput(recording.path);
  if (!options.segments.empty())
    recordings = ReadSegments(options.segments, recordings, PrintWarning);
  if (!options.utt2spk.empty())
    ReadSpeakers(options.utt2spk, &recordings, PrintWarning);
  for (Recording& recording : recordings) {
    if (!options.decode.profile.empty())
      recording.speaker = options.decode.profile;
  }
  const bool shows_ids = OutputFormatOf(options.decode).name != "text" ||
                         options.decode.output != kStandardStream;
  MakeIdsUnique(&recordings, shows_ids ? PrintWarning : IgnoreWarning);
  std::vector<Recording> chosen;
  for (const size_t i : SelectShard(recordings, shard))
    chosen.push_back(recordings[i]);
  return chosen;
}

// To someone who watches the default model take down free speech. The
// confidences cost a tenth more time, which a list is spared.
bool MaySuggestNeural(const TranscribeOptions& options) {
  const ModelOptions& model = options.decode.model;
  return HasTerminal() && options.list.empty() && !NamesGrammar(model) &&
         model.acoustic_model.empty() && model.keywords.empty() &&
         model.graph.empty() && options.decode.labels.file.empty();
}

// Threads take one speaker at a time, whose recordings they decode in order, so
// that the results do not depend on the number of threads.
class Batch {
 public:
  explicit Batch(const TranscribeOptions& options)
      : options_(options),
        recognizer_options_(RecognizerOptionsFor(options.decode)),
        recordings_(ListRecordings(options)),
        speakers_(GroupBySpeaker(recordings_)),
        sink_(options.decode.output, OutputFormatOf(options.decode),
              recordings_),
        model_(LoadModel(options.decode)),
        progress_(recordings_),
        may_suggest_neural_(MaySuggestNeural(options)) {
    recognizer_options_.confidence |= may_suggest_neural_;
    recognizer_options_.hotwords = LoadHotwords(options.decode, model_);
  }

  int Run() {
    if (options_.resume && !sink_.is_folder())
      PrintWarning(
          "--resume skips finished results only with -o FOLDER/, so everything "
          "is decoded");
    sink_.Open();
    // Each thread keeps its recognizers from one speaker to the next.
    const size_t num_threads =
        std::clamp<size_t>(speakers_.size(), 1, options_.num_threads);
    ParallelFor(num_threads, num_threads,
                [this](size_t /*thread*/) { Work(); });
    sink_.Commit();
    return has_failure_ ? kExitFailed : kExitDone;
  }

 private:
  // What a thread keeps from one recording to the next.
  struct Worker {
    RecordingOpener opener;
    std::vector<Recognizer> recognizers;  // One for each split channel.
  };

  // Bad input costs one recording. Whatever is thrown here ends the run.
  void Work() {
    try {
      Worker worker{{options_.decode, AcousticModelOf(model_), PrintWarning},
                    {}};
      worker.recognizers.emplace_back(model_, recognizer_options_);
      for (size_t next = next_speaker_++; next < speakers_.size();
           next = next_speaker_++)
        DecodeSpeaker(speakers_[next], &worker);
    } catch (...) {
      next_speaker_ = speakers_.size();
      throw;
    }
  }

  Subject SubjectOf(const Recording& recording, int num_channels) const {
    Subject subject{recording.id, 0, 0, HasSlots(model_),
                    recognizer_options_.readable};
    if (options_.splits_channels) {
      subject.num_split_channels = num_channels;
      subject.first_channel =
          recording.excerpt.value_or(Excerpt()).channel.value_or(0);
    }
    return subject;
  }

  bool IsFinished(size_t index) const {
    const Subject subject = SubjectOf(recordings_[index], 1);
    return options_.resume && sink_.HasResult(index) &&
           LatticeWriter(options_.decode, subject.IdOfChannel(0)).IsDone();
  }

  // Finished recordings before an unfinished one are decoded again, because it
  // depends on what they teach about the speaker.
  void DecodeSpeaker(const std::vector<size_t>& all, Worker* worker) {
    std::vector<size_t> indices = all;
    for (; !indices.empty() && IsFinished(indices.back()); indices.pop_back())
      progress_.Skip(indices.back());
    for (Recognizer& recognizer : worker->recognizers) recognizer.Reset();
    const std::string& profile = options_.decode.profile;
    if (PathExists(profile)) {
      worker->recognizers[0].LoadProfile(profile);
    } else if (!indices.empty() && all.size() > 1 &&
               !options_.splits_channels &&
               WantsPreview(recognizer_options_, model_)) {
      PreviewSpeaker(recordings_, all, options_.decode, model_,
                     worker->recognizers.data());
    }
    for (const size_t index : indices) {
      const bool is_wanted = !IsFinished(index);
      const bool succeeded =
          Decode(index, worker, [&](const std::string& text) {
            if (is_wanted) sink_.Write(index, text);
          });
      sink_.Close(index, succeeded && is_wanted);
      progress_.Update(index, 1);
    }
    if (!profile.empty()) worker->recognizers[0].SaveProfile(profile);
  }

  // Returns false, having reported it, if `read` finds the input at fault.
  template <class Read>
  bool TryReading(const Read& read) {
    try {
      read();
      return true;
    } catch (const Error& error) {
      PrintError(error.what());
      has_failure_ = true;
      return false;
    }
  }

  bool Decode(size_t index, Worker* worker,
              const RecordingDecoder::TextHandler& write) {
    const Recording& recording = recordings_[index];
    AudioSource* source = nullptr;
    if (!TryReading([&] { source = worker->opener.Open(recording); }))
      return false;
    const std::string name = InputName(recording.path);
    WarnOfLowRate(name, source->sample_rate_hz(), AcousticModelOf(model_));
    const Subject subject = SubjectOf(recording, source->num_channels());
    while (static_cast<int>(worker->recognizers.size()) <
           subject.num_split_channels)
      worker->recognizers.emplace_back(model_, recognizer_options_);

    RecordingDecoder decoder(options_.decode, AcousticModelOf(model_), subject,
                             {source->sample_rate_hz(), source->num_channels()},
                             &worker->recognizers, write);
    std::vector<float> frames;
    bool has_more = true;
    while (TryReading([&] { has_more = source->ReadFrames(&frames); }) &&
           has_more) {
      decoder.Accept(frames);
      if (HasTerminal()) progress_.Update(index, source->FractionRead());
    }
    decoder.Finish(/*is_whole=*/!has_more);
    if (decoder.has_mixed_different_speech() &&
        !has_suggested_split_.exchange(true))
      PrintWarning(name +
                   ": its channels hold different speech, which was mixed; "
                   "--split-channels decodes each on its own");
    if (decoder.is_doubtful() && may_suggest_neural_.exchange(false))
      PrintNote(name +
                ": many of these words are doubtful; --model neural makes far "
                "fewer errors");
    return !has_more;
  }

  const TranscribeOptions& options_;
  RecognizerOptions recognizer_options_;

  std::vector<Recording> recordings_;
  std::vector<std::vector<size_t>> speakers_;
  ResultSink sink_;
  Model model_;
  ProgressBar progress_;
  std::atomic<size_t> next_speaker_{0};
  std::atomic<bool> has_failure_{false};
  std::atomic<bool> has_suggested_split_{false};
  std::atomic<bool> may_suggest_neural_;
};

int RunTranscribe(const TranscribeOptions& options) {
  return Batch(options).Run();
}

void AddTranscribe(const Flags& parent) {
  const auto command = parent.AddCommand(
      "transcribe", "Turn recordings into text",
      "lexivox transcribe talk.mp3 --format srt -o talk.srt", RunTranscribe);
  command.AddTexts("FILE", &command->files, "",
                   "Recordings; - is standard input");
  command.AddText("--list", &command->list, "FILE",
                  "Lines of 'id path', or paths");
  AddOutputFlag(command, &command->decode.output,
                "A file, or a folder/ with a result for each recording");
  AddDecodeFlags(command, &command->decode);
  AddTrackFlag(command, &command->decode);
  AddLabelFlags(command, &command->decode);
  command
      .AddSwitch("--split-channels", &command->splits_channels,
                 "Take each channel for a speaker of its own")
      .Excludes({"--profile", "--labels"});
  command.AddText(
      "--segments", &command->segments, "FILE",
      "Lines of 'id recording start end', which are decoded in place of "
      "whole recordings");
  command
      .AddText("--utt2spk", &command->utt2spk, "FILE",
               "Lines of 'id speaker'; a speaker's recordings share adaptation")
      .Excludes({"--profile"});
  command.AddNumber("-j,--jobs", &command->num_threads, 1, 1024, "N",
                    "Threads (default: 1)");
  command
      .AddText("--shard", &command->shard, "I/N", "Do only the I-th of N parts")
      .Excludes({"--profile"});
  command
      .AddSwitch("--resume", &command->resume,
                 "Skip results that the output folder has")
      .Excludes({"--profile"});
}

const CommandEntry kTranscribeEntry(1, AddTranscribe);

}  // namespace
}  // namespace lexivox
