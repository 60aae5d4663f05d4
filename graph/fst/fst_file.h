#ifndef LEXIVOX_GRAPH_FST_FST_FILE_H_
#define LEXIVOX_GRAPH_FST_FST_FILE_H_

#include <fst/vector-fst.h>

#include <memory>
#include <string>

#include "base/output_file.h"
#include "base/ragged_array.h"

namespace lexivox {

// Stops OpenFst from ending the process on an error: it marks the result.
void MakeFstErrorsRecoverable();

std::unique_ptr<fst::SymbolTable> ToSymbolTable(const StringTable& symbols,
                                                const std::string& name);

// Writes any machine atomically, as an OpenFst vector file.
template <class Arc>
void WriteFst(const fst::Fst<Arc>& machine, const std::string& path) {
  OutputFile file(path);
  file.WriteStream([&](std::ostream& stream) {
    fst::VectorFst<Arc>::WriteFst(machine, stream, fst::FstWriteOptions(path));
  });
  file.Commit();
}

}  // namespace lexivox

#endif  // LEXIVOX_GRAPH_FST_FST_FILE_H_
