#ifndef LEXIVOX_DECODER_ALIGNMENT_ANCHORS_H_
#define LEXIVOX_DECODER_ALIGNMENT_ANCHORS_H_

#include <vector>

#include "base/array.h"
#include "graph/fst/labels.h"

namespace lexivox {

// Words that were heard just as they stand in the text.
struct MatchRun {
  size_t first_heard;
  size_t first_in_text;
  size_t size;

  // Whether no more than a wrong word or two lie before a later run.
  bool Adjoins(const MatchRun& later) const {
    return later.first_in_text <= first_in_text + size + 2 &&
           later.first_heard <= first_heard + size + 6;
  }
};

// The runs of a best alignment of two word sequences, in order. It counts the
// words that match, less a cost for each break, which is higher for a jump than
// for a few wrong words. It looks only at words that lie in three matches in a
// row, so it takes O(n log n) where a full edit distance takes O(n²).
std::vector<MatchRun> MatchInOrder(Span<WordId> heard, Span<WordId> text);

}  // namespace lexivox

#endif  // LEXIVOX_DECODER_ALIGNMENT_ANCHORS_H_
