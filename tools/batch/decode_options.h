#ifndef LEXIVOX_TOOLS_BATCH_DECODE_OPTIONS_H_
#define LEXIVOX_TOOLS_BATCH_DECODE_OPTIONS_H_

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "frontend/audio/audio_file.h"
#include "lexivox/lexivox.h"
#include "tools/formats/output_formats.h"

namespace lexivox {

struct AcousticModel;

// The flags that the commands which decode audio share.
struct DecodeOptions {
  ModelOptions model;
  LabelOptions labels;  // Unused without a file.
  RecognizerOptions recognizer;
  std::string format;  // Empty unless the user names one.
  std::string default_format = "text";
  std::string output = "-";
  std::string hotwords;  // A file.
  std::string profile;
  std::string lattices;
  LatticeFormat lattice_format = LatticeFormat::kFst;
  std::optional<int> pcm_rate_hz;
  std::optional<int> pcm_channels;
  std::optional<int> track;

  PcmFormat pcm_format() const {
    return {pcm_rate_hz.value_or(PcmFormat().sample_rate_hz),
            pcm_channels.value_or(1)};
  }
};

const OutputFormat& OutputFormatOf(const DecodeOptions& options);
// Adds what the outputs need. Throws UsageError if the format cannot show a
// thing that the flags ask for.
RecognizerOptions RecognizerOptionsFor(const DecodeOptions& options);
// With any labels, and with warnings going to standard error.
ModelOptions ModelOptionsFor(const DecodeOptions& options);

// Loads the model, with its warnings going to standard error.
Model LoadModel(const DecodeOptions& options);
// The lines of the file, which are checked so that an error can name it.
std::vector<std::string> LoadHotwords(const DecodeOptions& options,
                                      const Model& model);
// Opens a recording, as headerless PCM if the flags describe that.
std::unique_ptr<AudioSource> OpenRecording(const std::string& path,
                                           const DecodeOptions& options,
                                           const WarningHandler& warn);
const AcousticModel& AcousticModelOf(const Model& model);
bool HasSlots(const Model& model);
// Warns, once in a run, of audio that lacks frequencies that the model expects.
void WarnOfLowRate(const std::string& name, int sample_rate_hz,
                   const AcousticModel& model);

}  // namespace lexivox

#endif  // LEXIVOX_TOOLS_BATCH_DECODE_OPTIONS_H_
