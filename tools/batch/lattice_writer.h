#ifndef LEXIVOX_TOOLS_BATCH_LATTICE_WRITER_H_
#define LEXIVOX_TOOLS_BATCH_LATTICE_WRITER_H_

#include <string>
#include <vector>

#include "lexivox/lexivox.h"
#include "tools/batch/decode_options.h"

namespace lexivox {

// Gathers one recording's lattices for --lattices, if that was given.
class LatticeWriter {
 public:
  LatticeWriter(const DecodeOptions& options, const std::string& id);

  // Whether nothing is wanted, or an earlier run has written it.
  bool IsDone() const;
  void Add(const Result& result);
  void Commit() const;

 private:
  std::string id_;
  std::string path_;
  LatticeFormat format_;
  std::vector<Result> results_;
};

}  // namespace lexivox

#endif  // LEXIVOX_TOOLS_BATCH_LATTICE_WRITER_H_
