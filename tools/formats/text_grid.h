#ifndef LEXIVOX_TOOLS_FORMATS_TEXT_GRID_H_
#define LEXIVOX_TOOLS_FORMATS_TEXT_GRID_H_

#include "tools/formats/formatter.h"

namespace lexivox {

// Praat's TextGrid. Its header counts the intervals, so all of it comes at the
// end.
std::unique_ptr<Formatter> MakeTextGridFormatter(const Subject& subject);

// Has tiers of utterances, words and phones for each speaker, and more for one
// whose segments overlap. They come in the order of their starts.
std::string TextGridOfSegments(const std::vector<AlignedSegment>& segments,
                               double duration_seconds);

}  // namespace lexivox

#endif  // LEXIVOX_TOOLS_FORMATS_TEXT_GRID_H_
