#ifndef LEXIVOX_TOOLS_FORMATS_SUBTITLES_H_
#define LEXIVOX_TOOLS_FORMATS_SUBTITLES_H_

#include <string_view>

#include "tools/formats/formatter.h"

namespace lexivox {

// Cues of at most two lines of 42 characters and 7 seconds, cut at pauses.
std::unique_ptr<Formatter> MakeSrtFormatter(const Subject& subject);
std::unique_ptr<Formatter> MakeVttFormatter(const Subject& subject);

std::string CueTimestamp(double seconds, bool is_vtt);
// A cue's line of times, without its end.
std::string CueTimes(double start_seconds, double end_seconds, bool is_vtt);
// So that a player shows all of it as text.
std::string EscapeCueText(std::string_view text, bool is_vtt);

}  // namespace lexivox

#endif  // LEXIVOX_TOOLS_FORMATS_SUBTITLES_H_
