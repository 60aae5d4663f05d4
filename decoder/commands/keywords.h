#ifndef LEXIVOX_DECODER_COMMANDS_KEYWORDS_H_
#define LEXIVOX_DECODER_COMMANDS_KEYWORDS_H_

#include <vector>

#include "decoder/search/traceback.h"
#include "graph/lazy/graph_parts.h"

namespace lexivox {

// The words of a path from `first` up to `end` are a keyword.
struct KeywordHit {
  size_t first;
  size_t end;
  bool may_go_on;  // As a longer keyword.
};

// `graph` is made from AcceptorOfKeywords(). The path may stop anywhere.
std::vector<KeywordHit> FindKeywords(const GraphParts& graph,
                                     Span<Segment> words);

}  // namespace lexivox

#endif  // LEXIVOX_DECODER_COMMANDS_KEYWORDS_H_
