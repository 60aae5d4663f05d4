#ifndef LEXIVOX_TOOLS_DECODE_OPTIONS_H_
#define LEXIVOX_TOOLS_DECODE_OPTIONS_H_

#include <memory>
#include <optional>
#include <string>

#include "frontend/audio/audio_source.h"
#include "lexivox/lexivox.h"

namespace lexivox {

// The flags that the commands which decode audio share.
struct DecodeOptions {
  ModelOptions model;
  RecognizerOptions recognizer;
  std::string format = "text";
  std::string output = "-";
  std::string profile;
  std::string lattices;
  LatticeFormat lattice_format = LatticeFormat::kFst;
  std::optional<int> pcm_rate_hz;
  std::optional<int> pcm_channels;

  PcmFormat pcm_format() const {
    return {pcm_rate_hz.value_or(PcmFormat().sample_rate_hz),
            pcm_channels.value_or(1)};
  }
};

// Adds what the outputs need. Throws UsageError if the format cannot show a
// thing that the flags ask for.
RecognizerOptions RecognizerOptionsFor(const DecodeOptions& options);
// Loads the model, with its warnings going to standard error.
Model LoadModel(const DecodeOptions& options);
// Opens a recording, as headerless PCM if the flags describe that.
std::unique_ptr<AudioSource> OpenRecording(const std::string& path,
                                           const DecodeOptions& options,
                                           const WarningHandler& warn);
// Warns, once in a run, of audio that lacks frequencies that the model expects.
void WarnOfLowRate(const std::string& name, int sample_rate_hz,
                   const Model& model);

}  // namespace lexivox

#endif  // LEXIVOX_TOOLS_DECODE_OPTIONS_H_
