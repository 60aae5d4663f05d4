#include "graph/grammars/phone_loop.h"

#include <algorithm>

namespace lexivox {

std::vector<Pronunciation> SinglePhones(const AcousticModel& model) {
  std::vector<Pronunciation> phones;
  for (size_t id = 0; id < model.phone_names.size(); ++id) {
    const auto phone = static_cast<PhoneId>(id);
    if (phone != model.silence &&
        std::count(model.noises.begin(), model.noises.end(), phone) == 0)
      phones.push_back({{phone}, 0});
  }
  return phones;
}

GraphParts BuildPhoneLoop(const AcousticModel& model) {
  Acceptor::Builder builder;
  builder.AddState();
  builder.SetFinal(0);
  builder.AddArc(1, 0, 0);
  const Lexicon lexicon = BuildLexicon(
      StringTable({kEpsilonWord, kUnknownWord}), {{}, SinglePhones(model)});
  return BuildGraphParts(model, lexicon, builder.Build(0),
                         {model.insertion_costs, kMaxHmmStates});
}

}  // namespace lexivox
