#ifndef LEXIVOX_ACOUSTIC_CONTEXT_TREE_H_
#define LEXIVOX_ACOUSTIC_CONTEXT_TREE_H_

#include <algorithm>
#include <bitset>
#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "acoustic/topology.h"
#include "base/binary_reader.h"

namespace lexivox {

inline constexpr uint32_t kMaxNativePhones = 256;
// Those of a GMM that Lexivox trains.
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
    const Node* node = &nodes[triphone.centre * num_states + state];
    while (node->part != ContextPart::kNone)
      node = &nodes[node->next +
                    (node->yes[PartOf(triphone, node->part)] ? 0 : 1)];
    return static_cast<SenoneId>(node->next);
  }

  std::vector<Node> nodes;  // The roots first, by phone and state.
  uint32_t num_states = kStatesInPhone;
};

// The phones of a model that Lexivox trains, each a left-to-right HMM, and the
// tree that ties their states.
struct TiedPhones {
  // Takes a senone and its place in the phone, and sets the probability of
  // going from there to each place, the exit last.
  using Transitions = std::function<void(SenoneId senone, uint32_t position,
                                         std::vector<float>* row)>;

  bool IsNoise(size_t phone) const {
    return std::find(noises.begin(), noises.end(), phone) != noises.end();
  }
  // Sets its phones, HMMs and tying.
  void Describe(const Transitions& transitions, Topology* topology) const;

  // As docs/formats.md has them. The second returns the number of senones.
  void AppendPhones(uint32_t num_senones, std::string* bytes) const;
  uint32_t ReadPhones(BinaryReader* reader);

  std::vector<std::string> phones;
  PhoneId silence = 0;
  std::vector<PhoneId> noises;
  ContextTree tree;
};

}  // namespace lexivox

#endif  // LEXIVOX_ACOUSTIC_CONTEXT_TREE_H_
