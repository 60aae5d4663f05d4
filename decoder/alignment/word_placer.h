#ifndef LEXIVOX_DECODER_ALIGNMENT_WORD_PLACER_H_
#define LEXIVOX_DECODER_ALIGNMENT_WORD_PLACER_H_

#include "decoder/alignment/heard_recording.h"
#include "decoder/alignment/text_search.h"

namespace lexivox {

// Places the whole text on a recording in which these words were heard. Sure
// matches become anchors. A long stretch between two is listened to again and
// anchored likewise, and a short one is forced.
TextPath PlaceWords(const TextSearch& search, Span<Segment> heard,
                    HeardRecording* recording);

}  // namespace lexivox

#endif  // LEXIVOX_DECODER_ALIGNMENT_WORD_PLACER_H_
