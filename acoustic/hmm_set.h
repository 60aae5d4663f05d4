#ifndef LEXIVOX_ACOUSTIC_HMM_SET_H_
#define LEXIVOX_ACOUSTIC_HMM_SET_H_

#include <cstdint>
#include <map>
#include <utility>
#include <vector>

#include "acoustic/senone.h"
#include "base/float_bits.h"
#include "base/ragged_array.h"

namespace lexivox {

using HmmId = uint32_t;
using HmmStateId = uint32_t;
inline constexpr uint32_t kMaxHmmStates = 8;

// A self-loop's cost in the upper half of a float, to keep tokens small.
class LoopCost {
 public:
  LoopCost() = default;
  explicit LoopCost(float cost) : upper_bits_(ToBfloat16(cost)) {}

  float value() const { return FloatOfBits(uint32_t{upper_bits_} << 16); }

 private:
  uint16_t upper_bits_ = 0;
};

// What a search needs to know to stay in a state for a frame.
struct Emission {
  SenoneId senone;
  LoopCost loop;
};

struct HmmTransition {
  uint32_t to;  // A position in the HMM; its length means the exit.
  float cost;
};

// Phone HMMs of any topology, entered at their first state. States with the
// same senone and transitions are one state, and equal HMMs are one HMM.
struct HmmSet {
  class Builder;

  Array<Emission> emissions;               // By HmmStateId.
  RaggedArray<HmmTransition> transitions;  // By HmmStateId; no self-loops.
  RaggedArray<HmmStateId> states;          // By HmmId.

  template <class Archive>
  void Serialize(Archive& archive) {
    archive(emissions, transitions, states);
  }
};

class HmmSet::Builder {
 public:
  // `row` holds the probability of going from the state at `position` to each
  // position, the exit last.
  HmmStateId AddState(SenoneId senone, uint32_t position,
                      const std::vector<float>& row);
  HmmId AddHmm(const std::vector<HmmStateId>& ids);
  HmmSet Build();

 private:
  std::map<std::pair<std::pair<SenoneId, uint32_t>, std::vector<float>>,
           HmmStateId>
      state_ids_;
  std::map<std::vector<HmmStateId>, HmmId> hmm_ids_;
  std::vector<Emission> emissions_;
  RaggedArray<HmmTransition>::Builder transitions_;
  RaggedArray<HmmStateId>::Builder states_;
};

}  // namespace lexivox

#endif  // LEXIVOX_ACOUSTIC_HMM_SET_H_
