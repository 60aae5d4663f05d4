#ifndef LEXIVOX_TOOLS_BATCH_SPEAKER_PREVIEW_H_
#define LEXIVOX_TOOLS_BATCH_SPEAKER_PREVIEW_H_

#include <vector>

#include "acoustic/acoustic_model.h"
#include "tools/batch/decode_options.h"
#include "tools/batch/recordings.h"

namespace lexivox {

inline bool WantsPreview(const RecognizerOptions& options, const Model& model) {
  return options.preset == Preset::kAccurate && options.adapt &&
         AcousticModelOf(model).can_adapt();
}

// Adapts `recognizer` to the first two minutes of one speaker's recordings, so
// that the early ones gain from the later. It passes over pipes, which cannot
// be read twice, and leaves faults to be reported by the decoding.
void PreviewSpeaker(const std::vector<Recording>& recordings,
                    const std::vector<size_t>& indices,
                    const DecodeOptions& options, const Model& model,
                    Recognizer* recognizer);

}  // namespace lexivox

#endif  // LEXIVOX_TOOLS_BATCH_SPEAKER_PREVIEW_H_
