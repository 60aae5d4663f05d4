#ifndef LEXIVOX_GRAPH_FST_FST_READER_H_
#define LEXIVOX_GRAPH_FST_FST_READER_H_

// Reads OpenFst's vector and const files with standard arcs. OpenFst's own
// reader prints its complaints, trusts the counts in a header, and checks no
// arc.

#include <fst/vector-fst.h>

#include <optional>
#include <string>
#include <string_view>

#include "base/binary_reader.h"
#include "base/ragged_array.h"

namespace lexivox {

bool IsFstFile(std::string_view bytes);

struct FstSymbols {
  std::string name;
  std::vector<std::pair<int64_t, std::string_view>> entries;
};

struct FstFileHeader {
  bool is_const = false;
  bool is_aligned = false;
  int64_t start = 0;
  int64_t num_states = 0;
  int64_t num_arcs = 0;  // Of a const file only.
  std::optional<FstSymbols> input_symbols;
  std::optional<FstSymbols> output_symbols;
};

FstFileHeader ReadFstHeader(BinaryReader* reader);

// The body of a const file, which can be used where it lies.
struct ConstFstView {
  struct State {
    float final_cost;
    uint32_t first_arc;
    uint32_t num_arcs;
    uint32_t num_input_epsilons;
    uint32_t num_output_epsilons;
  };

  std::string_view states;
  std::string_view arcs;
};

ConstFstView ReadConstFstBody(const FstFileHeader& header,
                              BinaryReader* reader);

// A machine whose labels index the two tables, densely and with 0 for epsilon.
struct LabelledFst {
  fst::StdVectorFst machine;
  StringTable inputs;
  StringTable outputs;
  std::string inputs_name = "inputs";
};

// Without symbol tables, a label's name is its number.
LabelledFst ParseFst(std::string_view bytes, const std::string& name);
void WriteLabelledFst(const LabelledFst& labelled, const std::string& path);

}  // namespace lexivox

#endif  // LEXIVOX_GRAPH_FST_FST_READER_H_
