#include "graph/static/machine.h"

#include "base/error.h"
#include "base/output_file.h"
#include "graph/fst/fst_reader.h"

namespace lexivox {

Machine Machine::From(const fst::ExpandedFst<fst::StdArc>& source,
                      int Arc::*key) {
  Machine machine;
  machine.set_start(source.Start());
  for (int state = 0; state < source.NumStates(); ++state) {
    for (fst::ArcIterator<fst::StdFst> arcs(source, state); !arcs.Done();
         arcs.Next()) {
      const fst::StdArc& arc = arcs.Value();
      machine.AddArc(
          {arc.ilabel, arc.olabel, arc.weight.Value(), arc.nextstate});
    }
    machine.EndState(source.Final(state).Value());
    machine.SortLastState(key);
  }
  return machine;
}

void Machine::EndState(float final_cost) {
  // With room for the states that are numbered before they are added.
  constexpr size_t kMostArcs = 2000000000;
  if (arcs_.size() > kMostArcs)
    Fail("the machine has more arcs than an OpenFst file holds; use --prune");
  states_.Add({static_cast<uint32_t>(arcs_.size()), final_cost});
}

void Machine::SortLastState(int Arc::*key) {
  std::sort(arcs_.begin() + FirstArc(num_states() - 1), arcs_.end(),
            [key](const Arc& a, const Arc& b) { return a.*key < b.*key; });
}

Machine Machine::Renumbered(const std::vector<int>& kept,
                            const std::vector<int>& new_ids) const {
  Machine machine;
  machine.set_start(new_ids[start_]);
  for (const int state : kept) {
    for (Arc arc : arcs(state)) {
      arc.next = new_ids[arc.next];
      if (arc.next >= 0) machine.AddArc(arc);
    }
    machine.EndState(final_cost(state));
  }
  return machine;
}

fst::StdVectorFst Machine::ToFst() const {
  fst::StdVectorFst result;
  result.AddStates(num_states());
  result.SetStart(start_);
  for (int state = 0; state < num_states(); ++state) {
    result.SetFinal(state, final_cost(state));
    for (const Arc& arc : arcs(state))
      result.AddArc(state, {arc.input, arc.output, arc.cost, arc.next});
  }
  return result;
}

void Machine::Write(const fst::SymbolTable& inputs,
                    const fst::SymbolTable& outputs,
                    const std::string& path) const {
  constexpr int kAlignedConstVersion = 1;
  static_assert(sizeof(Arc) == sizeof(fst::StdArc));
  fst::FstHeader header;
  header.SetFstType("const");
  header.SetArcType(fst::StdArc::Type());
  header.SetVersion(kAlignedConstVersion);
  header.SetFlags(fst::FstHeader::HAS_ISYMBOLS | fst::FstHeader::HAS_OSYMBOLS |
                  fst::FstHeader::IS_ALIGNED);
  header.SetProperties(fst::kExpanded);
  header.SetStart(start_);
  header.SetNumStates(num_states());
  header.SetNumArcs(static_cast<int64_t>(num_arcs()));
  OutputFile file(path);
  file.WriteStream([&](std::ostream& stream) {
    header.Write(stream, path);
    inputs.Write(stream);
    outputs.Write(stream);
    fst::AlignOutput(stream);
    for (int state = 0; state < num_states(); ++state) {
      ConstFstView::State stored{final_cost(state), FirstArc(state), 0, 0, 0};
      for (const Arc& arc : arcs(state)) {
        ++stored.num_arcs;
        stored.num_input_epsilons += arc.input == 0 ? 1 : 0;
        stored.num_output_epsilons += arc.output == 0 ? 1 : 0;
      }
      stream << BytesOf<ConstFstView::State>({&stored, 1});
    }
    fst::AlignOutput(stream);
    for (int state = 0; state < num_states(); ++state)
      stream << BytesOf(arcs(state));
  });
  file.Commit();
}

}  // namespace lexivox
