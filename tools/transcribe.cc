#include "tools/transcribe.h"

#include <algorithm>
#include <atomic>
#include <cmath>
#include <future>

#include "base/file.h"
#include "tools/batch/progress_bar.h"
#include "tools/batch/recordings.h"
#include "tools/batch/result_sink.h"
#include "tools/batch/speaker_preview.h"
#include "tools/console.h"
#include "tools/lattice_writer.h"
#include "tools/overwrite_guard.h"

namespace lexivox {
namespace {

std::pair<size_t, size_t> ParseShard(const std::string& shard) {
  const std::vector<std::string_view> parts = SplitAt(shard, '/');
  const double index = ParseNumber(parts.front()).value_or(0);
  const double count = ParseNumber(parts.back()).value_or(0);
  if (parts.size() != 2 || index < 1 || index > count || count > 1e9 ||
      index != std::floor(index) || count != std::floor(count)) {
    throw UsageError("--shard takes I/N with I from 1 to N, such as 2/8");
  }
  return {index, count};
}

std::vector<Recording> ListRecordings(const TranscribeOptions& options) {
  const auto [shard, num_shards] =
      ParseShard(options.shard.empty() ? "1/1" : options.shard);
  if (options.files.empty() == options.list.empty())
    throw UsageError("give either recordings or --list");
  std::vector<Recording> recordings = RecordingsFromPaths(options.files);
  if (!options.list.empty()) {
    TextReader reader = TextReader::Open(options.list);
    recordings = ReadRecordingList(&reader, FolderOf(options.list));
  }
  if (!options.utt2spk.empty()) {
    TextReader reader = TextReader::Open(options.utt2spk);
    ReadSpeakers(&reader, &recordings, PrintWarning);
  }
  for (const std::string& input : {options.list, options.utt2spk})
    RefuseToOverwrite(input, options.decode.output);
  for (Recording& recording : recordings) {
    RefuseToOverwrite(recording.path, options.decode.output);
    if (!options.decode.profile.empty())
      recording.speaker = options.decode.profile;
  }
  const bool shows_ids = options.decode.format != "text" ||
                         options.decode.output != kStandardStream;
  MakeIdsUnique(&recordings, shows_ids ? PrintWarning : IgnoreWarning);
  return SelectShard(recordings, shard, num_shards);
}

// Threads take one speaker at a time, whose recordings they decode in order, so
// that the results do not depend on the number of threads.
class Batch {
 public:
  explicit Batch(const TranscribeOptions& options)
      : options_(options),
        recognizer_options_(RecognizerOptionsFor(options.decode)),
        format_(FindOutputFormat(options.decode.format)),
        recordings_(ListRecordings(options)),
        speakers_(GroupBySpeaker(recordings_)),
        sink_(options.decode.output, format_, recordings_),
        model_(LoadModel(options.decode)),
        progress_(recordings_) {}

  int Run() {
    if (options_.resume && !sink_.is_folder())
      PrintWarning(
          "--resume skips finished results only with -o FOLDER/, so everything "
          "is decoded");
    std::vector<std::future<void>> helpers;
    for (size_t i = 1;
         i < std::min<size_t>(options_.num_threads, speakers_.size()); ++i)
      helpers.push_back(std::async(std::launch::async, [this] { Work(); }));
    Work();
    for (std::future<void>& helper : helpers) helper.get();
    sink_.Commit();
    return has_failure_ ? kExitFailed : kExitDone;
  }

 private:
  // Bad input costs one recording. Whatever is thrown here ends the run.
  void Work() {
    try {
      Recognizer recognizer(model_, recognizer_options_);
      for (size_t next = next_speaker_++; next < speakers_.size();
           next = next_speaker_++)
        DecodeSpeaker(speakers_[next], &recognizer);
    } catch (...) {
      next_speaker_ = speakers_.size();
      throw;
    }
  }

  bool IsFinished(size_t index) const {
    return options_.resume && sink_.HasResult(index) &&
           LatticeWriter(options_.decode, recordings_[index].id).IsDone();
  }

  // Finished recordings before an unfinished one are decoded again, because it
  // depends on what they teach about the speaker.
  void DecodeSpeaker(const std::vector<size_t>& all, Recognizer* recognizer) {
    std::vector<size_t> indices = all;
    for (; !indices.empty() && IsFinished(indices.back()); indices.pop_back())
      progress_.Skip(indices.back());
    recognizer->Reset();
    const std::string& profile = options_.decode.profile;
    if (PathExists(profile)) {
      recognizer->LoadProfile(profile);
    } else if (!indices.empty() && all.size() > 1 &&
               WantsPreview(recognizer_options_)) {
      PreviewSpeaker(recordings_, all, options_.decode, model_, recognizer);
    }
    for (const size_t index : indices) {
      const bool is_wanted = !IsFinished(index);
      const bool succeeded =
          Decode(index, recognizer, [&](const std::string& text) {
            if (is_wanted) sink_.Write(index, text);
          });
      sink_.Close(index, succeeded && is_wanted);
      progress_.Update(index, 1);
    }
    if (!profile.empty()) recognizer->SaveProfile(profile);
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

  bool Decode(size_t index, Recognizer* recognizer,
              const std::function<void(const std::string&)>& write) {
    const Recording& recording = recordings_[index];
    std::unique_ptr<AudioSource> source;
    const bool is_open = TryReading([&] {
      if (!recording.refusal.empty()) throw Error(recording.refusal);
      source = OpenRecording(recording.path, options_.decode, PrintWarning);
    });
    if (!is_open) return false;
    WarnOfLowRate(InputName(recording.path), source->sample_rate_hz(), model_);

    const std::unique_ptr<Formatter> formatter = format_.make(recording.id);
    LatticeWriter lattices(options_.decode, recording.id);
    const auto deliver = [&](const std::vector<Result>& results) {
      for (const Result& result : results) {
        write(formatter->Add(result));
        lattices.Add(result);
      }
    };
    write(formatter->Begin());
    std::vector<float> samples;
    size_t num_samples = 0;
    bool has_more = true;
    while (TryReading([&] { has_more = source->Read(&samples); }) && has_more) {
      deliver(recognizer->Accept(samples.data(), samples.size(),
                                 source->sample_rate_hz()));
      num_samples += samples.size();
      if (HasTerminal()) progress_.Update(index, source->FractionRead());
    }
    deliver(recognizer->Finish());
    write(formatter->End(static_cast<double>(num_samples) /
                         source->sample_rate_hz()));
    if (!has_more) lattices.Commit();
    return !has_more;
  }

  const TranscribeOptions& options_;
  RecognizerOptions recognizer_options_;
  const OutputFormat& format_;
  std::vector<Recording> recordings_;
  std::vector<std::vector<size_t>> speakers_;
  ResultSink sink_;
  Model model_;
  ProgressBar progress_;
  std::atomic<size_t> next_speaker_{0};
  std::atomic<bool> has_failure_{false};
};

}  // namespace

int RunTranscribe(const TranscribeOptions& options) {
  return Batch(options).Run();
}

}  // namespace lexivox
