#ifndef LEXIVOX_TRAINING_SPEECH_STATE_RUN_H_
#define LEXIVOX_TRAINING_SPEECH_STATE_RUN_H_

#include <cstdint>
#include <vector>

#include "acoustic/context_tying.h"

namespace lexivox {

// An HMM state of a phone in its context, before any tying. Silence and noise
// have silence on both sides and stand alone in their word.
struct ContextState {
  Triphone triphone;
  uint8_t state;

  uint32_t key() const {
    return triphone.centre << 20 | state << 18 | triphone.left << 10 |
           triphone.right << 2 | static_cast<uint32_t>(triphone.position);
  }
};

// The frames [begin, end) that one state explains.
struct StateRun {
  ContextState state;
  int32_t begin;
  int32_t end;
};

// In order of time.
using StateRuns = std::vector<StateRun>;

inline ContextState FillerState(PhoneId phone, PhoneId silence, uint8_t state) {
  return {{silence, phone, silence, WordPosition::kSingle}, state};
}

}  // namespace lexivox

#endif  // LEXIVOX_TRAINING_SPEECH_STATE_RUN_H_
