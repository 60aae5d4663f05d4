#include <optional>
#include <string>

#include "base/file.h"
#include "decoder/alignment/text_aligner.h"
#include "graph/text/text_grid_file.h"
#include "tools/batch/corpus_aligner.h"
#include "tools/batch/entry_aligner.h"
#include "tools/batch/progress_bar.h"
#include "tools/batch/result_sink.h"
#include "tools/commands/shared_flags.h"
#include "tools/formats/alignment_output.h"
#include "tools/hub/models.h"
#include "tools/program/command_line.h"
#include "tools/program/console.h"
#include "training/corpus/grid_corpus.h"

namespace lexivox {
namespace {

struct AlignOptions : CorpusOptions {
  AlignOptions() { decode.default_format = "jsonl"; }

  // In place of a corpus.
  std::string recording;
  std::string text;
};

std::string AlignText(const CorpusEntry& whole, const DecodeOptions& options) {
  // A missing recording should not wait for a download.
  if (!PathExists(whole.path) && whole.path != kStandardStream)
    File::OpenForReading(whole.path);
  const auto sources = OpenSources(ModelOptionsFor(options));
  RecordingOpener opener(options, sources->acoustic(), PrintWarning);
  AudioSource* source = opener.Open(whole);
  TextAligner aligner(sources, sources->LoadPronouncer(PrintWarning),
                      whole.text, whole.text_file, Speaker());
  WarnOfLowRate(InputName(whole.path), source->sample_rate_hz(),
                sources->acoustic());
  ProgressBar progress({whole});
  for (std::vector<float> samples; source->Read(&samples);) {
    aligner.Accept(samples, source->sample_rate_hz());
    if (HasTerminal()) progress.Update(0, source->FractionRead());
  }
  const Alignment alignment = aligner.Finish();
  WarnOfFaults(aligner.script(), alignment, whole.text_file, PrintWarning);
  return FormatAlignment(aligner.script(), alignment, OutputFormatOf(options),
                         whole.id, aligner.seconds_accepted());
}

// Nothing if every interval fails. Sets `status` if any does.
std::optional<std::string> AlignGrid(const CorpusEntry& whole,
                                     const DecodeOptions& options,
                                     int* status) {
  const std::vector<CorpusEntry> entries = EntriesOfGrid(whole, PrintWarning);
  EntryAligner aligner(entries, options);
  RecordingOpener opener = aligner.MakeOpener(PrintWarning);
  // One error for an unreadable recording, and not one for each interval.
  opener.Open({whole.id, whole.path, "", "", Excerpt()});
  ProgressBar progress({entries.begin(), entries.end()});
  std::vector<AlignedSegment> segments;
  bool has_result = false;
  for (size_t i = 0; i < entries.size(); ++i) {
    AlignedEntry aligned = aligner.Align(i, &opener);
    segments.push_back(ToSegment(entries[i], aligned, OutputFormatOf(options)));
    progress.Update(i, 1);
    if (aligned.doubt.status == Doubt::Status::kFailed) {
      *status = kExitFailed;
      continue;
    }
    has_result = true;
    for (Alignment::OtherSpeech& other : aligned.alignment.other_speech) {
      other.start_seconds += segments.back().start_seconds;
      other.end_seconds += segments.back().start_seconds;
    }
    WarnOfFaults(aligned.script, aligned.alignment, entries[i].text_file,
                 PrintWarning);
  }
  if (!has_result) return std::nullopt;
  return FormatSegments(segments, OutputFormatOf(options), whole.id,
                        opener.SecondsOf(whole.path));
}

int RunAlign(const AlignOptions& options) {
  if (!options.corpus.empty()) return AlignCorpus(options);
  if (options.recording.empty() || options.text.empty())
    throw UsageError("give either a recording and its --text, or --corpus");
  if (options.recording == kStandardStream && options.text == kStandardStream)
    throw UsageError(
        "only one of the recording and the text can be standard input");

  const std::vector<Recording> recordings =
      RecordingsFromPaths({options.recording});
  ResultSink sink(options.decode.output, OutputFormatOf(options.decode),
                  recordings);
  CorpusEntry whole{recordings[0], ReadWholeFile(options.text, PrintWarning),
                    InputName(options.text)};
  int status = kExitDone;
  std::optional<std::string> output;
  if (std::string text = DecodeText(whole.text, whole.text_file);
      IsTextGrid(text)) {
    whole.text = std::move(text);
    output = AlignGrid(whole, options.decode, &status);
  } else {
    output = AlignText(whole, options.decode);
  }
  if (!output) return status;
  sink.Open();
  sink.Write(0, *output);
  sink.Close(0, /*succeeded=*/true);
  sink.Commit();
  return status;
}

void AddAlign(const Flags& parent) {
  const auto command = parent.AddCommand(
      "align", "Find the times of a known text's words and phones",
      "lexivox align talk.wav --text talk.txt --format "
      "textgrid -o talk.TextGrid",
      RunAlign);
  command.AddText("FILE", &command->recording, "",
                  "The recording; - is standard input");
  command.AddText(
      "--text", &command->text, "FILE",
      "What is said: as people write it, or as SubRip, WebVTT or a TextGrid");
  command
      .AddText(
          "--corpus", &command->corpus, "CORPUS",
          "Align every recording of a Kaldi data folder, LibriSpeech tree, "
          "Common Voice .tsv, or folder of recordings with texts")
      .Excludes({"FILE", "--text"});
  AddOutputFlag(command, &command->decode.output,
                "Output file, or for a corpus the folder/ for its TextGrids");
  command.AddNumber("-j,--jobs", &command->num_threads, 1, 1024, "N",
                    "Threads, for a corpus (default: 1)");
  command
      .AddText("--shard", &command->shard, "I/N", "Do only the I-th of N parts")
      .Needs("--corpus");
  command
      .AddSwitch("--resume", &command->resume,
                 "Skip results that the output folder has")
      .Needs("--corpus");
  command
      .AddSwitch("--whole-recordings", &command->joins_segments,
                 "Write one file for all of a recording's Kaldi segments")
      .Needs("--corpus");
  AddModelFlags(command, &command->decode.model);
  AddAudioFlags(command, &command->decode);
  AddTrackFlag(command, &command->decode);
  AddLabelFlags(command, &command->decode);
}

const CommandEntry kAlignEntry(3, AddAlign);

}  // namespace
}  // namespace lexivox
