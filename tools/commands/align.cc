#include "tools/commands/align.h"

#include "base/file.h"
#include "decoder/alignment/text_aligner.h"
#include "tools/batch/corpus_aligner.h"
#include "tools/batch/progress_bar.h"
#include "tools/batch/result_sink.h"
#include "tools/formats/alignment_output.h"
#include "tools/program/console.h"

namespace lexivox {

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
  const auto sources = std::make_shared<ModelSources>(options.decode.model);
  const Pronouncer pronouncer = sources->LoadPronouncer(PrintWarning);
  const std::string text_name = InputName(options.text);
  TextAligner aligner(
      sources, pronouncer,
      ReadScript(ReadWholeFile(options.text, PrintWarning), text_name),
      text_name, Speaker(sources->acoustic().frontend));
  WarnOfLowRate(InputName(options.recording), source->sample_rate_hz(),
                sources->acoustic());
  ProgressBar progress(recordings);
  for (std::vector<float> samples; source->Read(&samples);) {
    aligner.Accept(samples, source->sample_rate_hz());
    if (HasTerminal()) progress.Update(0, source->FractionRead());
  }
  const Alignment alignment = aligner.Finish();
  WarnOfFaults(aligner.script(), alignment, text_name, PrintWarning);
  sink.Write(0, FormatAlignment(aligner.script(), alignment, format,
                                recordings[0].id, aligner.seconds_accepted()));
  sink.Close(0, /*succeeded=*/true);
  sink.Commit();
  return kExitDone;
}

}  // namespace lexivox
