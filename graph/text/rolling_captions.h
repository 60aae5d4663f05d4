#ifndef LEXIVOX_GRAPH_TEXT_ROLLING_CAPTIONS_H_
#define LEXIVOX_GRAPH_TEXT_ROLLING_CAPTIONS_H_

#include <vector>

#include "graph/text/subtitle_file.h"

namespace lexivox {

// The words of a cue that are speech of its own, counted as SplitProse() gives
// them. It only shows the others again, or ahead of their time.
struct OwnWords {
  size_t first;
  size_t end;
};

// By cue. In most files that is all of each. Captions may also roll up, as
// YouTube's do, grow word by word, or repeat a line to underline each word.
std::vector<OwnWords> FindOwnWords(const SubtitleFile& file);

}  // namespace lexivox

#endif  // LEXIVOX_GRAPH_TEXT_ROLLING_CAPTIONS_H_
