#ifndef LEXIVOX_DECODER_LATTICE_LATTICE_FILE_H_
#define LEXIVOX_DECODER_LATTICE_LATTICE_FILE_H_

#include <string>
#include <string_view>
#include <vector>

#include "base/error.h"
#include "decoder/lattice/lattice.h"
#include "lexivox/lexivox.h"

namespace lexivox {

// OpenFst and Kaldi files have no place for the LM weight, so their costs are
// scaled to make it this. It is part of the formats and must never change.
inline constexpr float kUnstatedLmWeight = 7;
// What a weight of zero counts as, where costs are divided by it.
inline float StoredLmWeight(const Lattice& lattice) {
  return std::max(lattice.lm_weight, 1e-3F);
}

struct LatticeFile {
  Lattice lattice;
  std::string id;
  LatticeFormat format = LatticeFormat::kFst;
};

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
