#ifndef LEXIVOX_DECODER_LATTICE_LATTICE_FST_H_
#define LEXIVOX_DECODER_LATTICE_LATTICE_FST_H_

#include "decoder/lattice/lattice.h"
#include "graph/fst/fst_reader.h"

namespace lexivox {

// An acceptor with one weight, in language-model nats, and no times.
LabelledFst LatticeToFst(const Lattice& lattice);
// Takes the words from the input side.
Lattice LatticeFromFst(const LabelledFst& labelled);

}  // namespace lexivox

#endif  // LEXIVOX_DECODER_LATTICE_LATTICE_FST_H_
