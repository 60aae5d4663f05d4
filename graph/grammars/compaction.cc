#include "graph/grammars/compaction.h"

#include <fst/encode.h>
#include <fst/minimize.h>
#include <fst/rmepsilon.h>

#include <utility>

#include "graph/fst/bounded_determinize.h"
#include "graph/fst/convert_arcs.h"

namespace lexivox {
namespace {

// Returns the state at which the copy starts.
int AddCopy(const fst::StdVectorFst& list, int exit, fst::StdVectorFst* whole) {
  const int first = whole->NumStates();
  whole->AddStates(list.NumStates());
  for (int state = 0; state < list.NumStates(); ++state) {
    for (fst::StdArc arc : ArcsOf(list, state)) {
      // Removing an epsilon there would copy all the arcs of the exit.
      const bool ends = list.NumArcs(arc.nextstate) == 0;
      if (ends) arc.weight = Times(arc.weight, list.Final(arc.nextstate));
      arc.nextstate = ends ? exit : first + arc.nextstate;
      whole->AddArc(first + state, arc);
    }
    if (list.Final(state) != fst::StdArc::Weight::Zero())
      whole->AddArc(first + state, {0, 0, list.Final(state), exit});
  }
  return first + list.Start();
}

}  // namespace

fst::StdVectorFst Compacted(fst::StdVectorFst acceptor) {
  constexpr size_t kMostWorkForArc = 100;
  constexpr size_t kMostWork = 5000000;
  constexpr size_t kMostGrowth = 4;
  fst::Connect(&acceptor);
  const size_t num_arcs = fst::CountArcs(acceptor);
  if (num_arcs == 0) return acceptor;
  // With the weights in the labels, every acceptor can be determinized.
  fst::EncodeMapper<fst::StdArc> code(fst::kEncodeLabels | fst::kEncodeWeights,
                                      fst::ENCODE);
  std::optional<fst::StdVectorFst> merged =
      DeterminizeWithin(fst::EncodeFst<fst::StdArc>(
                            fst::RmEpsilonFst<fst::StdArc>(acceptor), &code),
                        std::min(kMostWorkForArc * num_arcs, kMostWork));
  if (!merged) return acceptor;
  fst::internal::AcceptorMinimize(&*merged);
  fst::Decode(&*merged, code);
  return fst::CountArcs(*merged) <= kMostGrowth * num_arcs ? *merged : acceptor;
}

fst::StdVectorFst WithListsFilledIn(
    const fst::StdVectorFst& outline,
    const std::map<int, fst::StdVectorFst>& lists, const std::string& name) {
  constexpr int kMostStates = 5000000;
  fst::StdVectorFst whole;
  whole.AddStates(outline.NumStates());
  whole.SetStart(outline.Start());
  std::map<std::pair<int, int>, int> copies;
  for (int state = 0; state < outline.NumStates(); ++state) {
    whole.SetFinal(state, outline.Final(state));
    for (fst::StdArc arc : ArcsOf(outline, state)) {
      if (const auto list = lists.find(arc.ilabel); list != lists.end()) {
        const auto [copy, is_new] =
            copies.try_emplace({arc.ilabel, arc.nextstate});
        if (is_new) copy->second = AddCopy(list->second, arc.nextstate, &whole);
        arc = {0, 0, arc.weight, copy->second};
        if (whole.NumStates() > kMostStates)
          Fail("{}: expands to more than the limit of {} states; simplify it",
               name, kMostStates);
      }
      whole.AddArc(state, arc);
    }
  }
  return whole;
}

}  // namespace lexivox
