#include "decoder/lattice/lattice_file.h"

#include <algorithm>
#include <utility>

#include "base/output_file.h"
#include "decoder/lattice/kaldi_text.h"
#include "decoder/lattice/lattice_fst.h"
#include "decoder/lattice/slf.h"

namespace lexivox {

std::vector<LatticeFile> ParseLatticeFile(std::string bytes,
                                          const std::string& name,
                                          const WarningHandler& warn) {
  try {
    if (IsFstFile(bytes))
      return {{LatticeFromFst(ParseFst(bytes, name)), StemOf(name),
               LatticeFormat::kFst}};
    TextReader reader(std::move(bytes), name, TextForm::kWords);
    while (reader.NextLine() && StartsWith(reader.line(), "# ")) {
    }
    if (reader.fields().empty())
      Fail("{}: is empty; give an OpenFst, SLF or Kaldi text lattice", name);
    if (IsSlf(reader)) return {ParseSlf(&reader)};
    return ParseKaldiArchive(&reader, warn);
  } catch (const Error& error) {
    if (StartsWith(error.what(), name)) throw;
    Fail("{}: {}; give an acyclic word lattice", name, error.what());
  }
}

std::vector<LatticeFile> ReadLatticeFile(const std::string& path,
                                         const WarningHandler& warn) {
  return ParseLatticeFile(ReadWholeFile(path, warn), InputName(path), warn);
}

void WriteLatticeFile(const std::vector<LatticeFile>& files,
                      const std::string& path) {
  if (files[0].format == LatticeFormat::kFst)
    return WriteLabelledFst(LatticeToFst(files[0].lattice), path);
  OutputFile output(path);
  for (const LatticeFile& file : files)
    (file.format == LatticeFormat::kSlf ? WriteSlf : WriteKaldiLattice)(
        file, &output);
  output.Commit();
}

}  // namespace lexivox
