#include "graph/fst/packed_arcs.h"

#include <algorithm>

namespace lexivox {

PackedArcs::PackedArcs(const std::vector<Arc>& arcs) : size_(arcs.size()) {
  constexpr int kMostNumberBits = 40;
  // Leaves a cost steps of 1/8192.
  constexpr int kMostNumberBitsInSeven = 38;
  constexpr float kBias = 32;
  constexpr int kMantissaBits = 23;
  bool costs_fit_bias = true;
  uint32_t all_labels = 1;
  uint32_t all_states = 1;
  for (const Arc& arc : arcs) {
    all_labels |= arc.label;
    all_states |= arc.next;
    costs_fit_bias &= arc.cost >= 0 && arc.cost < kBias - 1;
  }
  label_bits_ = 32 - __builtin_clz(all_labels);
  label_mask_ = ~uint32_t{0} >> (32 - label_bits_);
  const int needed_bits =
      static_cast<int>(label_bits_) + 32 - __builtin_clz(all_states);
  const int number_bits = std::clamp(needed_bits, 32, kMostNumberBits);
  number_mask_ = ~(~uint64_t{0} << number_bits);
  if (costs_fit_bias && needed_bits > 32 &&
      needed_bits <= kMostNumberBitsInSeven) {
    arc_bytes_ = 7;
    cost_shift_ = 8 * 7 - kMantissaBits;
    cost_bias_ = kBias;
    shared_cost_bits_ = BitsOfFloat(kBias);
  }
  cost_mask_ = ~number_mask_ & ~uint64_t{0} >> (64 - 8 * arc_bytes_);
  const uint64_t half_step = uint64_t{1} << (number_bits - 1);

  std::vector<char> bytes(size_ * arc_bytes_ + sizeof(uint64_t));
  std::vector<uint32_t> next_tops;
  for (size_t i = 0; i < arcs.size(); ++i) {
    const uint64_t cost = uint64_t{BitsOfFloat(arcs[i].cost + cost_bias_)}
                          << cost_shift_;
    const uint64_t numbers =
        uint64_t{arcs[i].next} << label_bits_ | arcs[i].label;
    const uint64_t word =
        ((cost + half_step) & cost_mask_) | (numbers & number_mask_);
    std::memcpy(&bytes[i * arc_bytes_], &word, sizeof(word));
    if (needed_bits > number_bits)
      next_tops.push_back((numbers & ~number_mask_) >> label_bits_);
  }
  bytes_ = std::move(bytes);
  next_tops_ = std::move(next_tops);
}

}  // namespace lexivox
