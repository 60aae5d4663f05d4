#ifndef LEXIVOX_TOOLS_FORMATS_SUBTITLES_H_
#define LEXIVOX_TOOLS_FORMATS_SUBTITLES_H_

#include "tools/formats/formatter.h"

namespace lexivox {

// Cues of at most two lines of 42 characters and 7 seconds, cut at pauses.
std::unique_ptr<Formatter> MakeSrtFormatter(const Subject& subject);
std::unique_ptr<Formatter> MakeVttFormatter(const Subject& subject);

}  // namespace lexivox

#endif  // LEXIVOX_TOOLS_FORMATS_SUBTITLES_H_
