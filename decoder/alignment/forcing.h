#ifndef LEXIVOX_DECODER_ALIGNMENT_FORCING_H_
#define LEXIVOX_DECODER_ALIGNMENT_FORCING_H_

#include "decoder/alignment/heard_recording.h"
#include "decoder/alignment/text_search.h"

namespace lexivox {

// Forces a stretch's text onto its frames, with skips and other speech at a
// price, and adds the words to `placed`. It need not search the frames of
// `other_speech`, which may be empty.
void ForceText(const TextSearch& search, TextStretch stretch,
               Span<Segment> other_speech, HeardRecording* recording,
               TextPath* placed);

}  // namespace lexivox

#endif  // LEXIVOX_DECODER_ALIGNMENT_FORCING_H_
