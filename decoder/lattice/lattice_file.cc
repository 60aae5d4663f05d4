#include "decoder/lattice/lattice_file.h"

#include <algorithm>
#include <utility>

#include "base/output_file.h"
#include "decoder/lattice/kaldi_text.h"
#include "decoder/lattice/lattice_fst.h"
#include "decoder/lattice/slf.h"

namespace lexivox {

LatticeFile ParseLatticeFile(std::string bytes, const std::string& name) {
  try {
    if (IsFstFile(bytes))
      return {LatticeFromFst(ParseFst(bytes, name)), StemOf(name),
              LatticeFormat::kFst};
    TextReader reader(std::move(bytes), name);
    while (reader.NextLine() && StartsWith(reader.line(), "# ")) {
    }
    if (reader.fields().empty())
      Fail("{}: is empty; give an OpenFst, SLF or Kaldi text lattice", name);
    return IsSlf(reader) ? ParseSlf(&reader) : ParseKaldiLattice(&reader);
  } catch (const Error& error) {
    if (StartsWith(error.what(), name)) throw;
    Fail("{}: {}; give an acyclic word lattice", name, error.what());
  }
}

LatticeFile ReadLatticeFile(const std::string& path) {
  return ParseLatticeFile(ReadWholeFile(path), InputName(path));
}

void WriteLatticeFile(const LatticeFile& file, const std::string& path) {
  if (file.format == LatticeFormat::kFst)
    return WriteLabelledFst(LatticeToFst(file.lattice), path);
  OutputFile output(path);
  (file.format == LatticeFormat::kSlf ? WriteSlf : WriteKaldiLattice)(file,
                                                                      &output);
  output.Commit();
}

}  // namespace lexivox
