#ifndef LEXIVOX_TOOLS_FORMATS_RETIMED_SUBTITLES_H_
#define LEXIVOX_TOOLS_FORMATS_RETIMED_SUBTITLES_H_

#include <string>

#include "base/array.h"
#include "graph/text/script.h"
#include "lexivox/lexivox.h"

namespace lexivox {

// Ends a word or a cue early, by up to half, if what nobody said would
// otherwise have no time to show between it and `until`.
void MakeRoomBefore(double until, double start_seconds, double* end_seconds);

// The script's own subtitles, with the times of `words`, which are its words.
// Between the two formats, only the markup that both have carries over.
std::string RetimeSubtitles(const Script& script, Span<Word> words,
                            bool as_vtt);

}  // namespace lexivox

#endif  // LEXIVOX_TOOLS_FORMATS_RETIMED_SUBTITLES_H_
