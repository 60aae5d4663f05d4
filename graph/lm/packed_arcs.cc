#include "graph/lm/packed_arcs.h"

#include <algorithm>

namespace lexivox {

PackedArcs::PackedArcs(const std::vector<Arc>& arcs) {
  constexpr int kMostNumberBits = 40;
  uint32_t all_labels = 1;
  uint32_t all_states = 1;
  for (const Arc& arc : arcs) {
    all_labels |= arc.label;
    all_states |= arc.next;
  }
  label_bits_ = 32 - __builtin_clz(all_labels);
  label_mask_ = ~uint32_t{0} >> (32 - label_bits_);
  const int needed_bits =
      static_cast<int>(label_bits_) + 32 - __builtin_clz(all_states);
  const int number_bits = std::clamp(needed_bits, 32, kMostNumberBits);
  cost_mask_ = ~uint64_t{0} << number_bits;
  const uint64_t half_step = uint64_t{1} << (number_bits - 1);

  std::vector<uint64_t> words;
  std::vector<uint32_t> next_tops;
  words.reserve(arcs.size());
  for (const Arc& arc : arcs) {
    uint32_t cost_bits = 0;
    std::memcpy(&cost_bits, &arc.cost, sizeof(cost_bits));
    const uint64_t numbers = uint64_t{arc.next} << label_bits_ | arc.label;
    words.push_back((((uint64_t{cost_bits} << 32) + half_step) & cost_mask_) |
                    (numbers & ~cost_mask_));
    if (needed_bits > number_bits)
      next_tops.push_back((numbers & cost_mask_) >> label_bits_);
  }
  words_ = std::move(words);
  next_tops_ = std::move(next_tops);
}

}  // namespace lexivox
