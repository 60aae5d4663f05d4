#include "tools/batch/lattice_writer.h"

#include "base/file.h"
#include "tools/batch/recordings.h"

namespace lexivox {

LatticeWriter::LatticeWriter(const DecodeOptions& options,
                             const std::string& id)
    : id_(id), format_(options.lattice_format) {
  if (options.lattices.empty()) return;
  CreateFolders(options.lattices);
  path_ =
      options.lattices + "/" +
      FileNameOf(id, format_ == LatticeFormat::kFst
                         ? "fst"
                         : (format_ == LatticeFormat::kSlf ? "slf" : "lat"));
}

bool LatticeWriter::IsDone() const {
  return path_.empty() || PathExists(path_);
}

void LatticeWriter::Add(const Result& result) {
  if (!path_.empty()) results_.push_back(result);
}

void LatticeWriter::Commit() const {
  if (!path_.empty()) WriteLattice(results_, id_, format_, path_);
}

}  // namespace lexivox
