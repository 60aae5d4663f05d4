#ifndef LEXIVOX_TOOLS_BATCH_RECORDING_OPENER_H_
#define LEXIVOX_TOOLS_BATCH_RECORDING_OPENER_H_

#include <memory>
#include <string>
#include <utility>

#include "tools/batch/decode_options.h"
#include "tools/batch/recordings.h"

namespace lexivox {

// Opens recordings one after another for one thread. Segments of one file share
// a pass through it where they can.
class RecordingOpener {
 public:
  // For a model that takes scores, recordings are files of those.
  RecordingOpener(const DecodeOptions& options, const AcousticModel& model,
                  WarningHandler warn)
      : options_(options), model_(model), warn_(std::move(warn)) {}

  // Valid until the next call. Throws if it cannot be read.
  AudioSource* Open(const Recording& recording);
  // The length of a recording; 0 if it cannot be read.
  double SecondsOf(const std::string& path);

 private:
  const DecodeOptions& options_;
  const AcousticModel& model_;
  WarningHandler warn_;
  std::unique_ptr<AudioSource> whole_;
  std::unique_ptr<ExcerptReader> excerpts_;
  std::string path_of_excerpts_;
};

}  // namespace lexivox

#endif  // LEXIVOX_TOOLS_BATCH_RECORDING_OPENER_H_
