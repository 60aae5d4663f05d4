#include "graph/static/optimization.h"

#include <fst/arcsort.h>
#include <fst/compose.h>
#include <fst/determinize.h>
#include <fst/encode.h>
#include <fst/minimize.h>

#include "base/error.h"
#include "graph/static/weight_pushing.h"

namespace lexivox {
namespace {

// Copies a lazy machine that numbers its states in order of discovery.
template <class Lazy>
fst::StdVectorFst Expanded(const Lazy& lazy, int64_t most_states) {
  fst::StdVectorFst result;
  if (lazy.Start() == fst::kNoStateId) return result;
  result.SetStart(result.AddState());
  for (int state = 0; state < result.NumStates(); ++state) {
    result.SetFinal(state, lazy.Final(state));
    result.ReserveArcs(state, lazy.NumArcs(state));
    for (fst::ArcIterator<Lazy> arc(lazy, state); !arc.Done(); arc.Next()) {
      while (arc.Value().nextstate >= result.NumStates()) result.AddState();
      result.AddArc(state, arc.Value());
    }
    if (result.NumStates() > most_states)
      Fail(
          "the machine keeps growing, so it cannot be determinized; make the "
          "grammar deterministic, or search it lazily with --grammar");
  }
  if (lazy.Properties(fst::kError, false) != 0)
    Fail("OpenFst reports an error; search the model lazily instead");
  return result;
}

fst::CacheOptions NoCache() {
  return fst::CacheOptions(/*gc=*/true, /*gc_limit=*/0);
}

}  // namespace

fst::StdVectorFst ComposeMachines(const fst::StdVectorFst& first,
                                  fst::StdVectorFst second) {
  fst::ArcSort(&second, fst::StdILabelCompare());
  fst::StdVectorFst result =
      Expanded(fst::StdComposeFst(first, second, NoCache()), INT32_MAX);
  second = fst::StdVectorFst();
  fst::Connect(&result);
  return result;
}

fst::StdVectorFst DeterminizeMachine(const fst::StdVectorFst& machine) {
  const int64_t most_states =
      300000 + 10 * static_cast<int64_t>(fst::CountArcs(machine));
  return Expanded(fst::DeterminizeFst<fst::StdArc>(
                      machine, fst::DeterminizeFstOptions<fst::StdArc>(
                                   NoCache(), kWeightStep)),
                  most_states);
}

void MinimizeMachine(fst::StdVectorFst* machine) {
  fst::EncodeMapper<fst::StdArc> encoder(
      fst::kEncodeLabels | fst::kEncodeWeights, fst::ENCODE);
  fst::Encode(machine, &encoder);
  fst::internal::AcceptorMinimize(machine);
  fst::Decode(machine, encoder);
}

}  // namespace lexivox
