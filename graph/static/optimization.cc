#include "graph/static/optimization.h"

#include <fst/arcsort.h>
#include <fst/compose.h>
#include <fst/determinize.h>
#include <fst/minimize.h>

#include <cstring>

#include "base/error.h"
#include "base/run_cache.h"
#include "graph/fst/convert_arcs.h"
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

// Numbers each distinct arc, apart from its destination. OpenFst's EncodeMapper
// hashes quantized weights so badly that it takes quadratic time on a large
// graph.
class ArcCodes {
 public:
  int Encode(const fst::StdArc& arc) {
    const float weight = arc.weight.Value() + 0.0F;  // Makes -0 the same as 0.
    uint32_t weight_bits = 0;
    std::memcpy(&weight_bits, &weight, sizeof(weight));
    const uint64_t pair =
        NumberOf(static_cast<uint64_t>(arc.ilabel) << 32 | arc.olabel, &pairs_);
    const int code = NumberOf(pair << 32 | weight_bits, &codes_);
    if (static_cast<size_t>(code) == arcs_.size()) arcs_.push_back(arc);
    return code + 1;
  }

  const fst::StdArc& Decode(int label) const { return arcs_[label - 1]; }

 private:
  struct Numbers {
    RunCache<int> known{SIZE_MAX};
    int size = 0;
  };

  static int NumberOf(uint64_t key, Numbers* numbers) {
    const int* known = numbers->known.Find(key);
    return known != nullptr ? *known
                            : *numbers->known.Insert(key, 1) = numbers->size++;
  }

  Numbers pairs_;
  Numbers codes_;
  std::vector<fst::StdArc> arcs_;
};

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
  // A final weight becomes an arc with this label to a single final state.
  constexpr int kEndLabel = INT32_MAX;
  ArcCodes codes;
  const int end = machine->AddState();
  for (int state = 0; state < end; ++state) {
    if (machine->Final(state) != fst::TropicalWeight::Zero())
      machine->AddArc(state, {kEndLabel, 0, machine->Final(state), end});
    machine->SetFinal(state, fst::TropicalWeight::Zero());
  }
  machine->SetFinal(end, 0);
  ChangeArcs(machine, [&](int /*state*/, fst::StdArc* arc) {
    const int label = codes.Encode(*arc);
    *arc = {label, label, 0, arc->nextstate};
  });
  fst::internal::AcceptorMinimize(machine);
  int merged_end = fst::kNoStateId;
  ChangeArcs(machine, [&](int state, fst::StdArc* arc) {
    const fst::StdArc& plain = codes.Decode(arc->ilabel);
    *arc = {plain.ilabel, plain.olabel, plain.weight, arc->nextstate};
    if (arc->ilabel != kEndLabel) return;
    machine->SetFinal(state, arc->weight);
    merged_end = arc->nextstate;
  });
  machine->DeleteStates({merged_end});
}

}  // namespace lexivox
