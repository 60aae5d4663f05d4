#ifndef LEXIVOX_GRAPH_STATIC_MACHINE_H_
#define LEXIVOX_GRAPH_STATIC_MACHINE_H_

#include <fst/vector-fst.h>

#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

#include "base/growing_array.h"
#include "graph/fst/labels.h"

namespace lexivox {

// Weights are multiples of this, which a float adds without error. So pushing
// cannot turn a free cycle negative, and equivalent states get equal weights.
inline constexpr float kWeightStep = 1.0F / 16384;

inline float Quantized(double cost) {
  return static_cast<float>(std::floor(cost / kWeightStep + 0.5) * kWeightStep);
}

// A tropical transducer at 8 bytes a state and 16 an arc. The static graph is
// built in these because OpenFst's mutable machines and its algorithms' tables
// take several times the memory and time.
class Machine {
 public:
  struct Arc {
    int input;
    int output;
    float cost;
    int next;
  };

  // Sorts each state's arcs by `key`.
  static Machine From(const fst::ExpandedFst<fst::StdArc>& source,
                      int Arc::*key);

  // States are added in order: first their arcs, and then their final cost.
  void AddArc(Arc arc) { arcs_.Add(arc); }
  void EndState(float final_cost);
  void SortLastState(int Arc::*key);
  void set_start(int state) { start_ = state; }

  int start() const { return start_; }
  int num_states() const { return static_cast<int>(states_.size()); }
  size_t num_arcs() const { return arcs_.size(); }
  Span<Arc> arcs(int state) const {
    return arcs_.Slice(FirstArc(state), states_[state].end_arc);
  }
  float final_cost(int state) const { return states_[state].final_cost; }
  void set_final_cost(int state, float cost) {
    states_[state].final_cost = cost;
  }

  // Calls change(state, &arc) on every arc, in place.
  template <class Change>
  void ChangeArcs(const Change& change) {
    for (int state = 0; state < num_states(); ++state) {
      for (size_t i = FirstArc(state); i < states_[state].end_arc; ++i)
        change(state, &arcs_[i]);
    }
  }

  // Has the states `kept`, in that order. `new_ids` renumbers destinations, and
  // a negative one drops the arc.
  Machine Renumbered(const std::vector<int>& kept,
                     const std::vector<int>& new_ids) const;

  fst::StdVectorFst ToFst() const;
  // Writes an OpenFst const file, atomically.
  void Write(const fst::SymbolTable& inputs, const fst::SymbolTable& outputs,
             const std::string& path) const;

 private:
  struct State {
    uint32_t end_arc;
    float final_cost;
  };

  uint32_t FirstArc(int state) const {
    return state == 0 ? 0 : states_[state - 1].end_arc;
  }

  int start_ = 0;
  GrowingArray<State> states_;
  GrowingArray<Arc> arcs_;
};

}  // namespace lexivox

#endif  // LEXIVOX_GRAPH_STATIC_MACHINE_H_
