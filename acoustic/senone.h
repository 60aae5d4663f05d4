#ifndef LEXIVOX_ACOUSTIC_SENONE_H_
#define LEXIVOX_ACOUSTIC_SENONE_H_

#include <cstdint>

namespace lexivox {

// A sound that a model gives a score in each frame. HMM states share them.
using SenoneId = int16_t;
inline constexpr uint32_t kMaxSenones = 32767;

// Stand-ins for a senone on arcs that take no frame. Those below kWordEndSenone
// are word ends too, which know the phones on their two sides.
inline constexpr SenoneId kEpsilonSenone = -1;
inline constexpr SenoneId kWordEndSenone = -2;
inline constexpr uint32_t kMaxWordEnds = 4096;

// From this one down they end no word. Each leads to one group of senones.
inline constexpr SenoneId kFirstGroupSenone =
    kWordEndSenone - int{kMaxWordEnds};
inline constexpr uint32_t kMaxSenoneGroups = 512;
// A row of pruning costs has this many before those of the senones.
inline constexpr uint32_t kNumStandIns = kMaxSenoneGroups - kFirstGroupSenone;

inline bool IsWordEnd(SenoneId senone) {
  return senone <= kWordEndSenone && senone > kFirstGroupSenone;
}

}  // namespace lexivox

#endif  // LEXIVOX_ACOUSTIC_SENONE_H_
