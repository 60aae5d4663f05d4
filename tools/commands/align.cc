#include <string>

#include "base/file.h"
#include "decoder/alignment/text_aligner.h"
#include "tools/batch/corpus_aligner.h"
#include "tools/batch/progress_bar.h"
#include "tools/batch/result_sink.h"
#include "tools/commands/shared_flags.h"
#include "tools/formats/alignment_output.h"
#include "tools/hub/encoders.h"
#include "tools/program/command_line.h"
#include "tools/program/console.h"

namespace lexivox {
namespace {

struct AlignOptions : CorpusOptions {
  AlignOptions() { decode.default_format = "jsonl"; }

  // In place of a corpus.
  std::string recording;
  std::string text;
};

int RunAlign(const AlignOptions& options) {
  if (!options.corpus.empty()) return AlignCorpus(options);
  if (options.recording.empty() || options.text.empty())
    throw UsageError("give either a recording and its --text, or --corpus");
  if (options.recording == kStandardStream && options.text == kStandardStream)
    throw UsageError(
        "only one of the recording and the text can be standard input");

  const std::vector<Recording> recordings =
      RecordingsFromPaths({options.recording});
  const OutputFormat& format = OutputFormatOf(options.decode);
  ResultSink sink(options.decode.output, format, recordings);
  const std::unique_ptr<AudioSource> source =
      OpenRecording(options.recording, options.decode, PrintWarning);
  const auto sources = OpenSources(options.decode.model);
  const Pronouncer pronouncer = sources->LoadPronouncer(PrintWarning);
  const std::string text_name = InputName(options.text);
  TextAligner aligner(
      sources, pronouncer,
      ReadScript(ReadWholeFile(options.text, PrintWarning), text_name),
      text_name, Speaker());
  WarnOfLowRate(InputName(options.recording), source->sample_rate_hz(),
                sources->acoustic());
  ProgressBar progress(recordings);
  for (std::vector<float> samples; source->Read(&samples);) {
    aligner.Accept(samples, source->sample_rate_hz());
    if (HasTerminal()) progress.Update(0, source->FractionRead());
  }
  const Alignment alignment = aligner.Finish();
  WarnOfFaults(aligner.script(), alignment, text_name, PrintWarning);
  sink.Open();
  sink.Write(0, FormatAlignment(aligner.script(), alignment, format,
                                recordings[0].id, aligner.seconds_accepted()));
  sink.Close(0, /*succeeded=*/true);
  sink.Commit();
  return kExitDone;
}

void AddAlign(const Flags& parent) {
  const auto command = parent.AddCommand(
      "align", "Find the times of a known text's words and phones",
      "lexivox align talk.wav --text talk.txt --format "
      "textgrid -o talk.TextGrid",
      RunAlign);
  command.AddText("FILE", &command->recording, "",
                  "The recording; - is standard input");
  command.AddText("--text", &command->text, "FILE",
                  "What is said: as people write it, or as SubRip or WebVTT");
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
  AddModelFlags(command, &command->decode.model);
  AddAudioFlags(command, &command->decode);
  AddTrackFlag(command, &command->decode);
}

const CommandEntry kAlignEntry(3, AddAlign);

}  // namespace
}  // namespace lexivox
