#include "tools/align.h"

#include "base/file.h"
#include "decoder/alignment/text_aligner.h"
#include "tools/batch/progress_bar.h"
#include "tools/batch/result_sink.h"
#include "tools/console.h"

namespace lexivox {

int RunAlign(const AlignOptions& options) {
  if (options.recording == kStandardStream && options.text == kStandardStream)
    throw UsageError(
        "only one of the recording and the text can be standard input");

  const std::vector<Recording> recordings =
      RecordingsFromPaths({options.recording});
  const OutputFormat& format = OutputFormatOf(options.decode);
  ResultSink sink(options.decode.output, format, recordings);
  const std::unique_ptr<AudioSource> source =
      OpenRecording(options.recording, options.decode, PrintWarning);
  ModelOptions model = options.decode.model;
  model.on_warning = PrintWarning;
  const auto sources = std::make_shared<ModelSources>(model);
  TextAligner aligner(sources, ReadWholeFile(options.text, PrintWarning),
                      InputName(options.text));
  WarnOfLowRate(InputName(options.recording), source->sample_rate_hz(),
                sources->acoustic());
  ProgressBar progress(recordings);
  size_t num_samples = 0;
  for (std::vector<float> samples; source->Read(&samples);
       num_samples += samples.size()) {
    aligner.Accept(samples, source->sample_rate_hz());
    if (HasTerminal()) progress.Update(0, source->FractionRead());
  }
  const std::vector<Result> results = aligner.Finish();
  const std::unique_ptr<Formatter> formatter = format.make({recordings[0].id});
  sink.Write(0, formatter->Begin());
  for (const Result& result : results) {
    // Only JSON can mark a gap. The other formats have the warnings.
    if (result.match == Match::kSpoken || format.name == "jsonl")
      sink.Write(0, formatter->Add(result, 0));
  }
  sink.Write(0, formatter->End(static_cast<double>(num_samples) /
                               source->sample_rate_hz()));
  sink.Close(0, /*succeeded=*/true);
  sink.Commit();
  return kExitDone;
}

}  // namespace lexivox
