#ifndef LEXIVOX_GRAPH_FST_CONVERT_ARCS_H_
#define LEXIVOX_GRAPH_FST_CONVERT_ARCS_H_

#include <fst/vector-fst.h>

#include "base/array.h"

namespace lexivox {

// Copies a machine with `convert` applied to each arc. A final weight goes
// through it as an arc with no labels whose next state is fst::kNoStateId.
template <class Arc, class Convert>
auto ConvertArcs(const fst::Fst<Arc>& machine, const Convert& convert) {
  fst::VectorFst<decltype(convert(Arc()))> result;
  for (fst::StateIterator<fst::Fst<Arc>> states(machine); !states.Done();
       states.Next()) {
    const int state = result.AddState();
    if (machine.Final(state) != Arc::Weight::Zero())
      result.SetFinal(
          state,
          convert(Arc(0, 0, machine.Final(state), fst::kNoStateId)).weight);
    result.ReserveArcs(state, machine.NumArcs(state));
    for (fst::ArcIterator<fst::Fst<Arc>> arcs(machine, state); !arcs.Done();
         arcs.Next())
      result.AddArc(state, convert(arcs.Value()));
  }
  result.SetStart(machine.Start());
  return result;
}

// The arcs of a state, valid until the machine changes.
template <class Arc>
Span<Arc> ArcsOf(const fst::VectorFst<Arc>& machine, int state) {
  fst::ArcIteratorData<Arc> data;
  machine.InitArcIterator(state, &data);
  return {data.arcs, data.narcs};
}

}  // namespace lexivox

#endif  // LEXIVOX_GRAPH_FST_CONVERT_ARCS_H_
