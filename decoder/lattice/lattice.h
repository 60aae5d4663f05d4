#ifndef LEXIVOX_DECODER_LATTICE_LATTICE_H_
#define LEXIVOX_DECODER_LATTICE_LATTICE_H_

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "base/ragged_array.h"
#include "frontend/features/frontend_config.h"
#include "graph/fst/labels.h"

namespace lexivox {

using LatticeState = uint32_t;

struct LatticeArc {
  LatticeState from;
  LatticeState to;
  WordId word;  // kNoLabel for silence, noise and the end of a sentence.
  // Over that of each frame's best senone, with HMM transitions and insertion
  // costs.
  float acoustic_cost;
  // Unscaled. It is pushed: only the sum along a path is the model's own.
  float lm_cost;
};

// An acyclic word graph. In its sorted form every state is on a path from state
// 0 to the last state, arcs lead to higher states, and they are ordered by
// source.
//
// An epsilon arc that is free and on every path separates two utterances.
class Lattice {
 public:
  LatticeState AddState(FrameIndex frame) {
    frames.push_back(frame);
    return frames.size() - 1;
  }
  // The same words and settings, with no states.
  Lattice EmptyCopy() const;
  // Brings it into the sorted form. Throws if it has a cycle or no path.
  void Sort(LatticeState start, LatticeState last);

  size_t num_states() const { return frames.size(); }
  LatticeState end() const { return frames.size() - 1; }
  double Cost(const LatticeArc& arc) const {
    return arc.acoustic_cost + double{lm_weight} * arc.lm_cost;
  }
  // The index of each state's first arc, then the number of arcs.
  std::vector<uint32_t> FirstArcs() const;
  // The cost of the best path from the start to each state, and from each to
  // the end.
  std::vector<double> ForwardCosts() const;
  std::vector<double> BackwardCosts() const;

  // Keeps the arcs of the paths that cost at most `beam` more than the best.
  void Prune(double beam);

  std::vector<FrameIndex> frames;  // By state, from the start of the stream.
  std::vector<LatticeArc> arcs;
  StringTable words;
  float lm_weight = 1;
  double frame_seconds = 0.01;
  // If false, all of the cost counts as acoustic.
  bool has_lm_costs = true;
  // LanguageModelSource::name() of the model that gave its costs; empty if
  // there is no such file. Not set if the lattice's file did not say.
  std::optional<std::string> language_model = std::nullopt;
};

// For readers: keeps another toolkit's free epsilon arc from separating
// utterances, by a cost too small to matter.
inline void KeepWithinUtterance(LatticeArc* arc) {
  if (arc->word == kNoLabel && arc->acoustic_cost == 0)
    arc->acoustic_cost = 1e-6F;
}

// For readers: adds arcs from the final states to a single end, and returns it.
LatticeState JoinEndings(const std::vector<LatticeArc>& endings,
                         Lattice* lattice);

// The utterances must be in order and share their settings.
Lattice ConcatenateUtterances(const std::vector<const Lattice*>& utterances);
std::vector<Lattice> SplitUtterances(const Lattice& lattice);

}  // namespace lexivox

#endif  // LEXIVOX_DECODER_LATTICE_LATTICE_H_
