#include "training/head/head_classes.h"

#include <map>

#include "training/networks/objective.h"

namespace lexivox {

size_t TakeClasses(const TiedPhones& gmm, Head* head) {
  head->phones = gmm.phones;
  head->silence = gmm.silence;
  head->noises = gmm.noises;
  constexpr uint32_t kPause = UINT32_MAX;
  std::vector<ContextTree::Node>& nodes = head->tree.nodes;
  nodes.clear();
  for (size_t phone = 0; phone < gmm.phones.size(); ++phone) {
    const bool is_filler = phone == gmm.silence || gmm.IsNoise(phone);
    for (const uint32_t state : {0U, kStatesInPhone - 1})
      nodes.push_back(is_filler
                          ? ContextTree::Node{ContextPart::kNone, {}, kPause}
                          : gmm.tree.nodes[phone * kStatesInPhone + state]);
  }
  std::map<uint32_t, uint32_t> classes = {{kPause, kPauseClass}};
  for (size_t i = 0; i < nodes.size(); ++i) {
    const uint32_t next = nodes[i].next;
    if (nodes[i].part == ContextPart::kNone) {
      nodes[i].next = classes.try_emplace(next, classes.size()).first->second;
      continue;
    }
    nodes[i].next = nodes.size();
    nodes.push_back(gmm.tree.nodes[next]);
    nodes.push_back(gmm.tree.nodes[next + 1]);
  }
  return classes.size();
}

std::vector<int32_t> ClassesOf(const StateRuns& runs, const Head& head) {
  std::vector<int32_t> classes;
  for (size_t first = 0, last = 0; first < runs.size(); first = ++last) {
    while (last + 1 < runs.size() &&
           runs[last + 1].state.state > runs[last].state.state)
      ++last;
    const Triphone phone = runs[first].state.triphone;
    const auto class_of = [&](uint32_t half) -> int32_t {
      return head.IsNoise(phone.centre) ? kNoClass
                                        : head.tree.Senone(phone, half);
    };
    classes.resize((runs[first].begin + runs[last].end + 1) / 2, class_of(0));
    classes.resize(runs[last].end, class_of(1));
  }
  return classes;
}

}  // namespace lexivox
