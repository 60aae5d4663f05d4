#include "graph/fst/fst_reader.h"

#include <cmath>
#include <unordered_map>

#include "base/affixes.h"
#include "base/error.h"
#include "graph/fst/fst_file.h"
#include "graph/fst/vocabulary.h"

namespace lexivox {
namespace {

constexpr std::string_view kFstMagic = "\xd6\xfd\xb2\x7e";
constexpr float kLargestWeight = 1e30F;

std::string_view ReadString(BinaryReader* reader) {
  return reader->ReadBytes(reader->Read<uint32_t>());
}

FstSymbols ReadSymbols(BinaryReader* reader) {
  reader->Read<uint32_t>();  // The table's own magic number.
  FstSymbols symbols{std::string(ReadString(reader)), {}};
  reader->Read<int64_t>();  // The next free key.
  for (auto count = reader->Read<uint64_t>(); count > 0; --count) {
    const std::string_view text = ReadString(reader);
    symbols.entries.emplace_back(reader->Read<int64_t>(), text);
  }
  return symbols;
}

// Renumbers one side's labels in order of first use.
class LabelNames {
 public:
  explicit LabelNames(const std::optional<FstSymbols>& symbols)
      : has_symbols_(symbols.has_value()) {
    if (symbols)
      names_.insert(symbols->entries.begin(), symbols->entries.end());
  }

  int Renumber(int32_t label, const BinaryReader& reader) {
    if (label == 0) return 0;
    const auto name = names_.find(label);
    if (label < 0 ||
        (has_symbols_ && (name == names_.end() || name->second.empty())))
      reader.Reject(fmt::format("the label {} has no symbol", label));
    return static_cast<int>(
        used_.Add(has_symbols_ ? name->second : std::to_string(label)));
  }

  StringTable ToTable() const { return used_.ToTable(); }

 private:
  bool has_symbols_;
  std::unordered_map<int64_t, std::string_view> names_;
  Vocabulary used_;
};

class FstParser {
 public:
  FstParser(std::string_view bytes, const std::string& name)
      : reader_(bytes, name),
        header_(ReadFstHeader(&reader_)),
        inputs_(header_.input_symbols ? header_.input_symbols
                                      : header_.output_symbols),
        outputs_(header_.output_symbols ? header_.output_symbols
                                        : header_.input_symbols) {}

  LabelledFst Parse(const std::string& name) {
    machine_.AddStates(header_.num_states);
    machine_.SetStart(static_cast<int>(header_.start));
    if (header_.is_const) {
      const ConstFstView body = ReadConstFstBody(header_, &reader_);
      BinaryReader states(body.states, name);
      BinaryReader arcs(body.arcs, name);
      for (int state = 0; state < header_.num_states; ++state) {
        const auto record = states.Read<ConstFstView::State>();
        ReadState(state, record.final_cost, record.num_arcs, &arcs);
      }
    } else {
      for (int state = 0; state < header_.num_states; ++state) {
        const auto final_cost = reader_.Read<float>();
        ReadState(state, final_cost, reader_.Read<uint64_t>(), &reader_);
      }
    }
    return {machine_, inputs_.ToTable(), outputs_.ToTable(),
            header_.input_symbols.value_or(FstSymbols()).name};
  }

 private:
  float Checked(float cost) const {
    if (!(std::abs(cost) <= kLargestWeight) && cost != kInfiniteCost)
      reader_.Reject("a weight is not a number");
    return cost;
  }

  void ReadState(int state, float final_cost, uint64_t num_arcs,
                 BinaryReader* arcs) {
    machine_.SetFinal(state, Checked(final_cost));
    for (; num_arcs > 0; --num_arcs) {
      const int input = inputs_.Renumber(arcs->Read<int32_t>(), reader_);
      const int output = outputs_.Renumber(arcs->Read<int32_t>(), reader_);
      const float cost = Checked(arcs->Read<float>());
      const auto next = arcs->Read<int32_t>();
      if (next < 0 || next >= header_.num_states)
        reader_.Reject("an arc leads to a state that does not exist");
      if (cost != kInfiniteCost)
        machine_.AddArc(state, {input, output, cost, next});
    }
  }

  BinaryReader reader_;
  FstFileHeader header_;
  LabelNames inputs_;
  LabelNames outputs_;
  fst::StdVectorFst machine_;
};

}  // namespace

bool IsFstFile(std::string_view bytes) { return StartsWith(bytes, kFstMagic); }

FstFileHeader ReadFstHeader(BinaryReader* reader) {
  // No state takes fewer bytes than this.
  constexpr int64_t kLeastStateBytes = 12;
  if (reader->ReadBytes(kFstMagic.size()) != kFstMagic)
    reader->Reject("this is not an OpenFst file");
  const std::string_view type = ReadString(reader);
  if ((type != "vector" && type != "const") || ReadString(reader) != "standard")
    reader->Reject("it must be a vector or const FST with standard arcs");
  FstFileHeader header;
  header.is_const = type == "const";
  const auto version = reader->Read<int32_t>();
  const auto flags = reader->Read<int32_t>();
  header.is_aligned = (flags & fst::FstHeader::IS_ALIGNED) != 0 || version == 1;
  reader->Read<uint64_t>();  // Properties, which are not trusted.
  header.start = reader->Read<int64_t>();
  header.num_states = reader->Read<int64_t>();
  header.num_arcs = reader->Read<int64_t>();
  if ((flags & fst::FstHeader::HAS_ISYMBOLS) != 0)
    header.input_symbols = ReadSymbols(reader);
  if ((flags & fst::FstHeader::HAS_OSYMBOLS) != 0)
    header.output_symbols = ReadSymbols(reader);
  const int64_t most = std::min<int64_t>(
      static_cast<int64_t>(reader->rest().size()) / kLeastStateBytes,
      INT32_MAX);
  if (header.num_states > most ||
      (header.is_const && (header.num_arcs < 0 || header.num_arcs > most)))
    reader->Reject("the file is shorter than its header says");
  if (header.start < 0 || header.start >= header.num_states)
    reader->Reject("the machine has no start state");
  return header;
}

ConstFstView ReadConstFstBody(const FstFileHeader& header,
                              BinaryReader* reader) {
  const auto read_array = [&](size_t num_bytes) {
    if (header.is_aligned) reader->ReadBytes(-reader->position() % 16);
    return reader->ReadBytes(num_bytes);
  };
  const std::string_view states =
      read_array(header.num_states * sizeof(ConstFstView::State));
  return {states, read_array(header.num_arcs * sizeof(fst::StdArc))};
}

LabelledFst ParseFst(std::string_view bytes, const std::string& name) {
  return FstParser(bytes, name).Parse(name);
}

void WriteLabelledFst(const LabelledFst& labelled, const std::string& path) {
  fst::StdVectorFst machine = labelled.machine;
  machine.SetInputSymbols(
      ToSymbolTable(labelled.inputs, labelled.inputs_name).get());
  machine.SetOutputSymbols(ToSymbolTable(labelled.outputs, "outputs").get());
  WriteFst(machine, path);
}

}  // namespace lexivox
