#include "tools/batch/speaker_preview.h"

#include "base/file.h"
#include "decoder/stream/recognizer_access.h"
#include "tools/batch/recording_opener.h"

namespace lexivox {

void PreviewSpeaker(const std::vector<Recording>& recordings,
                    const std::vector<size_t>& indices,
                    const DecodeOptions& options, const Model& model,
                    Recognizer* recognizer) {
  RecognizerOptions quick;
  quick.reject = options.recognizer.reject;
  quick.lm_weight = options.recognizer.lm_weight;
  Recognizer previewer(model, quick);
  RecordingOpener opener(options, AcousticModelOf(model), IgnoreWarning);
  double seconds_left = 120;
  for (const size_t index : indices) {
    const Recording& recording = recordings[index];
    if (seconds_left <= 0) break;
    if (recording.path == kStandardStream || !IsRegularFile(recording.path))
      continue;
    try {
      AudioSource* source = opener.Open(recording);
      const int rate_hz = source->sample_rate_hz();
      for (std::vector<float> samples;
           seconds_left > 0 && source->Read(&samples);) {
        previewer.Accept(samples.data(), samples.size(), rate_hz);
        seconds_left -= static_cast<double>(samples.size()) / rate_hz;
      }
    } catch (const Error&) {
      // What was read before the fault still counts.
    }
    previewer.Finish();
  }
  RecognizerAccess::CopySpeaker(previewer, recognizer);
}

}  // namespace lexivox
