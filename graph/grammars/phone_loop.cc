#include "graph/grammars/phone_loop.h"

#include <algorithm>

#include "graph/lexicon/speller.h"

namespace lexivox {

std::vector<Pronunciation> SinglePhones(const Topology& topology) {
  if (topology.is_ctc()) return AnySpelling(*topology.labels);
  std::vector<Pronunciation> phones;
  for (size_t id = 0; id < topology.phone_names.size(); ++id) {
    const auto phone = static_cast<PhoneId>(id);
    if (phone != topology.silence &&
        std::count(topology.noises.begin(), topology.noises.end(), phone) == 0)
      phones.push_back({{phone}, 0});
  }
  return phones;
}

GraphParts BuildPhoneLoop(const Topology& topology, InsertionCosts costs,
                          const char* word) {
  // Of two CTC paths with the same labels, that with fewer words then wins.
  constexpr InsertionCosts kFreeLabels = {1e-3F, 0, 0};
  Acceptor::Builder builder;
  builder.AddState();
  builder.SetFinal(0);
  builder.AddArc(1, 0, 0);
  const Lexicon lexicon = BuildLexicon(StringTable({kEpsilonWord, word}),
                                       {{}, SinglePhones(topology)});
  return BuildGraphParts(
      topology, lexicon, builder.Build(0),
      {topology.is_ctc() ? kFreeLabels : costs, kMaxHmmStates});
}

}  // namespace lexivox
