#ifndef LEXIVOX_DECODER_LATTICE_LATTICE_FILE_H_
#define LEXIVOX_DECODER_LATTICE_LATTICE_FILE_H_

#include <string>
#include <string_view>
#include <vector>

#include "base/error.h"
#include "decoder/lattice/stored_lattice.h"

namespace lexivox {

// The contents decide the format. Only a Kaldi archive holds more than one.
std::vector<LatticeFile> ParseLatticeFile(
    std::string bytes, const std::string& name,
    const WarningHandler& warn = IgnoreWarning);
std::vector<LatticeFile> ReadLatticeFile(
    const std::string& path, const WarningHandler& warn = IgnoreWarning);
// The lattices have one format, and there are several only if it is Kaldi's.
void WriteLatticeFile(const std::vector<LatticeFile>& files,
                      const std::string& path);

}  // namespace lexivox

#endif  // LEXIVOX_DECODER_LATTICE_LATTICE_FILE_H_
