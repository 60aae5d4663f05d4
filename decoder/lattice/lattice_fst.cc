#include "decoder/lattice/lattice_fst.h"

#include "base/text_reader.h"
#include "decoder/lattice/stored_lattice.h"
#include "graph/fst/convert_arcs.h"

namespace lexivox {
namespace {

// In the name of the input symbols, before that of the language model.
constexpr std::string_view kLanguageModelMark = "lexivox-lm ";

}  // namespace

LabelledFst LatticeToFst(const Lattice& lattice) {
  LabelledFst labelled{{}, lattice.words, lattice.words};
  if (lattice.language_model)
    labelled.inputs_name =
        std::string(kLanguageModelMark) + *lattice.language_model;
  fst::StdVectorFst& machine = labelled.machine;
  machine.AddStates(lattice.num_states());
  machine.SetStart(0);
  machine.SetFinal(static_cast<int>(lattice.end()), 0);
  for (const LatticeArc& arc : lattice.arcs) {
    const auto word = static_cast<int>(arc.word);
    machine.AddArc(
        static_cast<int>(arc.from),
        {word, word,
         static_cast<float>(lattice.Cost(arc) / StoredLmWeight(lattice)),
         static_cast<int>(arc.to)});
  }
  return labelled;
}

Lattice LatticeFromFst(const LabelledFst& labelled) {
  const fst::StdVectorFst& machine = labelled.machine;
  Lattice lattice;
  lattice.words = labelled.inputs;
  lattice.lm_weight = kUnstatedLmWeight;
  lattice.has_lm_costs = false;
  if (StartsWith(labelled.inputs_name, kLanguageModelMark))
    lattice.language_model =
        labelled.inputs_name.substr(kLanguageModelMark.size());
  lattice.frames.resize(machine.NumStates());
  std::vector<LatticeArc> endings;
  for (LatticeState state = 0; state < lattice.num_states(); ++state) {
    for (const fst::StdArc& arc : ArcsOf(machine, static_cast<int>(state))) {
      lattice.arcs.push_back({state, static_cast<LatticeState>(arc.nextstate),
                              static_cast<WordId>(arc.ilabel),
                              arc.weight.Value() * kUnstatedLmWeight, 0});
    }
    const float final_cost = machine.Final(static_cast<int>(state)).Value();
    if (final_cost != kInfiniteCost)
      endings.push_back(
          {state, 0, kNoLabel, final_cost * kUnstatedLmWeight, 0});
  }
  lattice.Sort(machine.Start(), JoinEndings(endings, &lattice));
  return lattice;
}

}  // namespace lexivox
