#ifndef LEXIVOX_TRAINING_CORPUS_SPEAKER_GROUPS_H_
#define LEXIVOX_TRAINING_CORPUS_SPEAKER_GROUPS_H_

#include <string_view>
#include <unordered_map>
#include <vector>

namespace lexivox {

// The indices of each speaker's items, in order of first appearance. An item
// whose speaker is empty stands alone. The names must outlive the call.
template <class Item, class SpeakerOf>
std::vector<std::vector<size_t>> GroupBySpeaker(const std::vector<Item>& items,
                                                const SpeakerOf& speaker_of) {
  std::vector<std::vector<size_t>> groups;
  std::unordered_map<std::string_view, size_t> group_of;
  for (size_t i = 0; i < items.size(); ++i) {
    const std::string_view speaker = speaker_of(items[i]);
    const size_t group =
        speaker.empty()
            ? groups.size()
            : group_of.emplace(speaker, groups.size()).first->second;
    if (group == groups.size()) groups.emplace_back();
    groups[group].push_back(i);
  }
  return groups;
}

template <class Item>
std::vector<std::vector<size_t>> GroupBySpeaker(
    const std::vector<Item>& items) {
  return GroupBySpeaker(
      items, [](const Item& item) -> std::string_view { return item.speaker; });
}

}  // namespace lexivox

#endif  // LEXIVOX_TRAINING_CORPUS_SPEAKER_GROUPS_H_
