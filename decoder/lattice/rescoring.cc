#include "decoder/lattice/rescoring.h"

#include <utility>

#include "base/text_reader.h"
#include "decoder/lattice/size_budget.h"
#include "graph/fst/apply_acceptor.h"
#include "graph/fst/convert_arcs.h"

namespace lexivox {
namespace {

// Reads the number of each arc, from 1, and writes its word as the model has
// it.
fst::StdVectorFst ArcNumbersToWords(const Lattice& lattice,
                                    const std::vector<WordId>& model_words) {
  fst::StdVectorFst machine;
  machine.AddStates(lattice.num_states());
  machine.SetStart(0);
  machine.SetFinal(static_cast<int>(lattice.end()), 0);
  int number = 0;
  for (const LatticeArc& arc : lattice.arcs) {
    ++number;
    if (arc.word != kNoLabel && model_words[arc.word] == kNoLabel) continue;
    machine.AddArc(static_cast<int>(arc.from),
                   {number, static_cast<int>(model_words[arc.word]), 0,
                    static_cast<int>(arc.to)});
  }
  return machine;
}

Lattice FromArcNumbers(const fst::StdVectorFst& machine,
                       const Lattice& original) {
  Lattice lattice = original.EmptyCopy();
  lattice.has_lm_costs = true;
  lattice.frames.resize(machine.NumStates(), original.frames[0]);
  const LatticeState end = lattice.AddState(original.frames.back());
  if (original.arcs.empty())
    lattice.arcs.push_back({0, end, kNoLabel, 0, machine.Final(0).Value()});
  for (int state = 0; state < machine.NumStates(); ++state) {
    for (const fst::StdArc& arc : ArcsOf(machine, state)) {
      const LatticeArc& old = original.arcs[arc.ilabel - 1];
      lattice.frames[arc.nextstate] = original.frames[old.to];
      const bool ends = old.to == original.end();
      lattice.arcs.push_back(
          {static_cast<LatticeState>(state), ends ? end : arc.nextstate,
           old.word, old.acoustic_cost,
           arc.weight.Value() +
               (ends ? machine.Final(arc.nextstate).Value() : 0)});
    }
  }
  lattice.Sort(0, end);
  return lattice;
}

}  // namespace

Rescorer::Rescorer(WordAcceptor model, BackoffEncoding encoding,
                   WarningHandler warn)
    : model_(std::move(model)),
      finder_(model_.words),
      encoding_(encoding),
      warn_(std::move(warn)) {}

Lattice Rescorer::Rescore(const Lattice& lattice) const {
  std::vector<WordId> model_words(lattice.words.size());
  std::vector<std::string> missing;
  for (WordId word = 1; word < lattice.words.size(); ++word) {
    model_words[word] = finder_.Find(lattice.words[word]);
    if (model_words[word] == kNoLabel)
      model_words[word] = finder_.Find(kUnknownWord);
    if (model_words[word] == kNoLabel)
      missing.emplace_back(lattice.words[word]);
  }
  if (!missing.empty())
    warn_(
        "the language model has no <unk> and lacks these words, whose paths "
        "are dropped: " +
        ListSome(missing));
  std::vector<Lattice> utterances = SplitUtterances(lattice);
  std::vector<const Lattice*> rescored;
  for (Lattice& utterance : utterances)
    rescored.push_back(
        &(utterance = RescoreUtterance(std::move(utterance), model_words)));
  return ConcatenateUtterances(rescored);
}

Lattice Rescorer::RescoreUtterance(
    Lattice lattice, const std::vector<WordId>& model_words) const {
  const fst::StdVectorFst machine = WithinBudget(
      [&](size_t budget) {
        return ApplyAcceptor(ArcNumbersToWords(lattice, model_words),
                             model_.acceptor, encoding_, budget);
      },
      [&](float beam) { lattice.Prune(beam * lattice.lm_weight); },
      kDefaultSizeBudget, warn_);
  if (machine.NumStates() == 0)
    Fail(
        "the language model allows none of an utterance's sentences; use one "
        "that has its words, or <unk>");
  return FromArcNumbers(machine, lattice);
}

Lattice Rescorer::SeparateCosts(const Lattice& lattice) const {
  Lattice separated = Rescore(lattice);
  for (LatticeArc& arc : separated.arcs)
    arc.acoustic_cost -= separated.lm_weight * arc.lm_cost;
  return separated;
}

}  // namespace lexivox
