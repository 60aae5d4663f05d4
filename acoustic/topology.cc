#include "acoustic/topology.h"

namespace lexivox {

std::vector<PhoneId> Topology::Fillers() const {
  std::vector<PhoneId> fillers = {silence};
  for (const PhoneId noise : noises) fillers.push_back(noise);
  return fillers;
}

std::vector<SenoneId> Topology::SenonesOf(Span<PhoneId> fillers) const {
  if (is_ctc()) return {fillers.begin(), fillers.end()};
  std::vector<SenoneId> senones;
  for (const PhoneId filler : fillers) {
    for (const HmmStateId state : hmms.states[FillerHmm(filler)])
      senones.push_back(hmms.emissions[state].senone);
  }
  return senones;
}

}  // namespace lexivox
