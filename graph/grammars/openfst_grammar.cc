#include "graph/grammars/openfst_grammar.h"

#include <fst/rmepsilon.h>

#include "graph/fst/convert_arcs.h"
#include "graph/fst/fst_file.h"
#include "graph/fst/fst_reader.h"
#include "graph/fst/vocabulary.h"

namespace lexivox {
namespace {

constexpr size_t kMaxGrammarArcs = 20000000;

// Removing epsilons would never end on a cycle that lowers the cost.
bool HasNegativeEpsilonCycle(const fst::StdVectorFst& acceptor) {
  std::vector<int> components;
  uint64 properties = 0;
  fst::SccVisitor<fst::StdArc> visitor(&components, nullptr, nullptr,
                                       &properties);
  fst::DfsVisit(acceptor, &visitor, fst::EpsilonArcFilter<fst::StdArc>());
  for (int state = 0; state < acceptor.NumStates(); ++state) {
    for (const fst::StdArc& arc : ArcsOf(acceptor, state)) {
      if (arc.ilabel == 0 && arc.weight.Value() < 0 &&
          components[state] == components[arc.nextstate])
        return true;
    }
  }
  return false;
}

}  // namespace

WordAcceptor AcceptorOfFst(fst::StdVectorFst acceptor, const StringTable& words,
                           const std::string& name) {
  MakeFstErrorsRecoverable();
  fst::Connect(&acceptor);
  if (HasNegativeEpsilonCycle(acceptor))
    Fail(
        "{}: a cycle of epsilons has an arc of negative weight; move that "
        "weight onto a word",
        name);
  // Lazily, so that the size can be checked as it grows.
  const fst::RmEpsilonFst<fst::StdArc> plain(
      acceptor,
      fst::RmEpsilonFstOptions(fst::CacheOptions(/*gc=*/true, /*gc_limit=*/0)));
  std::vector<int> order;
  std::vector<AcceptorState> new_ids(acceptor.NumStates(), kNoAcceptorState);
  const auto id_of = [&](int state) {
    if (new_ids[state] == kNoAcceptorState) {
      new_ids[state] = order.size();
      order.push_back(state);
    }
    return new_ids[state];
  };
  if (acceptor.NumStates() > 0) id_of(acceptor.Start());
  Acceptor::Builder builder;
  Vocabulary used;
  size_t num_arcs = 0;
  // NOLINTNEXTLINE(modernize-loop-convert): the list grows meanwhile.
  for (size_t i = 0; i < order.size(); ++i) {
    const int state = order[i];
    builder.AddState();
    builder.SetFinal(plain.Final(state).Value());
    for (fst::ArcIterator<fst::StdFst> arc(plain, state); !arc.Done();
         arc.Next(), ++num_arcs) {
      builder.AddArc(used.Add(words[arc.Value().ilabel]),
                     arc.Value().weight.Value(), id_of(arc.Value().nextstate));
    }
    if (num_arcs > kMaxGrammarArcs)
      Fail("{}: expands to more than the limit of {} arcs; simplify it", name,
           kMaxGrammarArcs);
  }
  if (num_arcs == 0) Fail("{}: accepts no words; check it", name);
  return {used.ToTable(), builder.Build(0)};
}

WordAcceptor ParseOpenFstGrammar(std::string_view bytes,
                                 const std::string& name) {
  BinaryReader reader(bytes, name);
  if (const FstFileHeader header = ReadFstHeader(&reader);
      !header.input_symbols && !header.output_symbols)
    Fail("{}: has no symbol table; attach one with fstsymbols", name);
  const LabelledFst labelled = ParseFst(bytes, name);
  const auto word_of = [](std::string_view symbol) {
    return symbol == kSentenceStart || symbol == kSentenceEnd || symbol == "#0"
               ? kEpsilonWord
               : symbol;
  };
  const auto to_word_arc = [&](const fst::StdArc& arc) {
    const std::string_view word = word_of(labelled.inputs[arc.ilabel]);
    if (word != word_of(labelled.outputs[arc.olabel]))
      Fail("{}: is not an acceptor; keep one side with fstproject", name);
    if (word == "<phi>")
      Fail("{}: has failure arcs; give the ARPA model as --lm", name);
    const int label = word == kEpsilonWord ? 0 : arc.ilabel;
    return fst::StdArc(label, label, arc.weight, arc.nextstate);
  };
  return AcceptorOfFst(ConvertArcs<fst::StdArc>(labelled.machine, to_word_arc),
                       labelled.inputs, name);
}

}  // namespace lexivox
