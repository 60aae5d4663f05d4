#ifndef LEXIVOX_TOOLS_FORMATS_RETIMED_SUBTITLES_H_
#define LEXIVOX_TOOLS_FORMATS_RETIMED_SUBTITLES_H_

#include <string>

#include "base/array.h"
#include "graph/text/script.h"
#include "lexivox/lexivox.h"

namespace lexivox {

// The script's own subtitles, with the times of `words`, which are its words.
// Between the two formats, only the markup that both have carries over.
std::string RetimeSubtitles(const Script& script, Span<Word> words,
                            bool as_vtt);

}  // namespace lexivox

#endif  // LEXIVOX_TOOLS_FORMATS_RETIMED_SUBTITLES_H_
