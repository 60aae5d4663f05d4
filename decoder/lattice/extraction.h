#ifndef LEXIVOX_DECODER_LATTICE_EXTRACTION_H_
#define LEXIVOX_DECODER_LATTICE_EXTRACTION_H_

#include <functional>

#include "decoder/lattice/lattice.h"
#include "decoder/search/search.h"
#include "graph/lexicon/lexicon.h"

namespace lexivox {

// The lattice of a finished search: the paths within `beam` of the best, one
// for each word sequence. `respell` may first change the words of its arcs.
Lattice ExtractLattice(const Search& search, TraceId end,
                       const Lexicon& lexicon, float lm_weight, float beam,
                       FrameIndex first_frame,
                       const std::function<void(Lattice*)>& respell = nullptr);

}  // namespace lexivox

#endif  // LEXIVOX_DECODER_LATTICE_EXTRACTION_H_
