#ifndef LEXIVOX_DECODER_LATTICE_SLF_H_
#define LEXIVOX_DECODER_LATTICE_SLF_H_

// HTK's Standard Lattice Format.

#include "base/output_file.h"
#include "base/text_reader.h"
#include "decoder/lattice/stored_lattice.h"

namespace lexivox {

// These start at the reader's current line.
bool IsSlf(const TextReader& reader);
LatticeFile ParseSlf(TextReader* reader);

void WriteSlf(const LatticeFile& file, OutputFile* output);

}  // namespace lexivox

#endif  // LEXIVOX_DECODER_LATTICE_SLF_H_
