#ifndef LEXIVOX_DECODER_LATTICE_KALDI_TEXT_H_
#define LEXIVOX_DECODER_LATTICE_KALDI_TEXT_H_

// Kaldi's text form of a compact lattice, with words as symbols. Time is the
// length of an arc's alignment, one entry for each 10 ms.

#include "base/output_file.h"
#include "base/text_reader.h"
#include "decoder/lattice/stored_lattice.h"

namespace lexivox {

// Starts at the reader's current line, which holds the first id. Also reads
// lattices that are not compact.
std::vector<LatticeFile> ParseKaldiArchive(TextReader* reader,
                                           const WarningHandler& warn);

void WriteKaldiLattice(const LatticeFile& file, OutputFile* output);

}  // namespace lexivox

#endif  // LEXIVOX_DECODER_LATTICE_KALDI_TEXT_H_
