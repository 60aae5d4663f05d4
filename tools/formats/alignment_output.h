#ifndef LEXIVOX_TOOLS_FORMATS_ALIGNMENT_OUTPUT_H_
#define LEXIVOX_TOOLS_FORMATS_ALIGNMENT_OUTPUT_H_

#include <string>

#include "decoder/alignment/alignment.h"
#include "tools/formats/output_formats.h"

namespace lexivox {

// The whole of a recording's output. Subtitles hold every word of the script,
// spoken or not, and if that was subtitles, its cues with new times. Of the
// other formats only JSON can mark a gap.
std::string FormatAlignment(const Script& script, const Alignment& alignment,
                            const OutputFormat& format, const std::string& id,
                            double duration_seconds);

// Gives a segment that has its times the results of an alignment of its own
// audio, as `format` needs them.
void PlaceResults(const Script& script, const Alignment& alignment,
                  const OutputFormat& format, AlignedSegment* segment);
// The whole output of a recording of several segments, in the order of their
// starts.
std::string FormatSegments(const std::vector<AlignedSegment>& segments,
                           const OutputFormat& format, const std::string& id,
                           double duration_seconds);

}  // namespace lexivox

#endif  // LEXIVOX_TOOLS_FORMATS_ALIGNMENT_OUTPUT_H_
