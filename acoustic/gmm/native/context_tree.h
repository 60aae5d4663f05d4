#ifndef LEXIVOX_ACOUSTIC_GMM_NATIVE_CONTEXT_TREE_H_
#define LEXIVOX_ACOUSTIC_GMM_NATIVE_CONTEXT_TREE_H_

#include <bitset>
#include <cstdint>
#include <vector>

#include "acoustic/context_tying.h"

namespace lexivox {

inline constexpr uint32_t kMaxNativePhones = 256;
inline constexpr uint32_t kStatesInPhone = 3;

// What a question asks about.
enum class ContextPart : uint8_t { kLeft, kRight, kPosition, kNone };

// Phones, or values of WordPosition.
using ContextSet = std::bitset<kMaxNativePhones>;

inline size_t PartOf(Triphone triphone, ContextPart part) {
  if (part == ContextPart::kPosition)
    return static_cast<size_t>(triphone.position);
  return part == ContextPart::kLeft ? triphone.left : triphone.right;
}

// A decision tree for each state of each phone, whose leaves are senones.
struct ContextTree {
  struct Node {
    ContextPart part = ContextPart::kNone;  // For a leaf.
    ContextSet yes;
    // A leaf's senone, or else the later node for "yes", which that for "no"
    // follows.
    uint32_t next = 0;
  };

  SenoneId Senone(Triphone triphone, uint32_t state) const {
    const Node* node = &nodes[triphone.centre * kStatesInPhone + state];
    while (node->part != ContextPart::kNone)
      node = &nodes[node->next +
                    (node->yes[PartOf(triphone, node->part)] ? 0 : 1)];
    return static_cast<SenoneId>(node->next);
  }

  std::vector<Node> nodes;  // The roots first, by phone and state.
};

}  // namespace lexivox

#endif  // LEXIVOX_ACOUSTIC_GMM_NATIVE_CONTEXT_TREE_H_
