#include "graph/grammars/phone_loop.h"

#include <algorithm>

namespace lexivox {

std::vector<Pronunciation> SinglePhones(const Topology& topology) {
  std::vector<Pronunciation> phones;
  for (size_t id = 0; id < topology.phone_names.size(); ++id) {
    const auto phone = static_cast<PhoneId>(id);
    if (phone != topology.silence &&
        std::count(topology.noises.begin(), topology.noises.end(), phone) == 0)
      phones.push_back({{phone}, 0});
  }
  return phones;
}

GraphParts BuildPhoneLoop(const Topology& topology, InsertionCosts costs) {
  Acceptor::Builder builder;
  builder.AddState();
  builder.SetFinal(0);
  builder.AddArc(1, 0, 0);
  const Lexicon lexicon = BuildLexicon(
      StringTable({kEpsilonWord, kUnknownWord}), {{}, SinglePhones(topology)});
  return BuildGraphParts(topology, lexicon, builder.Build(0),
                         {costs, kMaxHmmStates});
}

}  // namespace lexivox
