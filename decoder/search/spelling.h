#ifndef LEXIVOX_DECODER_SEARCH_SPELLING_H_
#define LEXIVOX_DECODER_SEARCH_SPELLING_H_

#include <string>
#include <vector>

#include "decoder/search/hearing.h"
#include "decoder/search/traceback.h"

namespace lexivox {

struct Spelling {
  std::string Text(const LabelSet& set) const;

  std::vector<PhoneId> labels;
  float cost;
};

// For a word that a CTC model spells freely, whose ends the search has fixed:
// up to `count` of the label sequences within `beam` of the best, which is
// first. The frames count from the start of the range, and are at least one.
std::vector<Spelling> BestSpellings(const Hearing& hearing, FrameIndex first,
                                    FrameIndex end, size_t count, float beam);

// The end of words[index] as it is reported. A CTC model marks a sound with a
// short spike, so its word is held a little longer, up to the next or `limit`.
int32_t ReportedEnd(const Topology& topology, Span<Segment> words, size_t index,
                    FrameIndex limit);

}  // namespace lexivox

#endif  // LEXIVOX_DECODER_SEARCH_SPELLING_H_
