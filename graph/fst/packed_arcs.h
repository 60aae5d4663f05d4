#ifndef LEXIVOX_GRAPH_FST_PACKED_ARCS_H_
#define LEXIVOX_GRAPH_FST_PACKED_ARCS_H_

#include <cstdint>
#include <cstring>
#include <vector>

#include "base/array.h"
#include "base/float_bits.h"
#include "graph/fst/labels.h"

namespace lexivox {

// An acceptor's arcs at seven or eight bytes each, as they are most of a
// decoder's memory. From the top, a word holds the cost, the next state and the
// label. The two numbers take the bits that they need.
//
// In eight bytes the cost keeps the leading 24 to 32 bits of its float, and
// bits of the state that then do not fit go to a second array. Seven serve
// where the costs of a large model lie between 0 and 32: with 32 added they all
// have one exponent, which need not be stored.
class PackedArcs {
 public:
  struct Arc {
    Label label;
    float cost;
    uint32_t next;
  };

  PackedArcs() = default;
  explicit PackedArcs(const std::vector<Arc>& arcs);

  size_t size() const { return size_; }
  const char* address(size_t arc) const {
    return bytes_.data() + arc * arc_bytes_;
  }

  Label label(size_t arc) const {
    return static_cast<Label>(Word(arc)) & label_mask_;
  }
  float cost(size_t arc) const {
    const uint32_t bits =
        static_cast<uint32_t>((Word(arc) & cost_mask_) >> cost_shift_) |
        shared_cost_bits_;
    return FloatOfBits(bits) - cost_bias_;
  }
  uint32_t next(size_t arc) const {
    const auto low =
        static_cast<uint32_t>((Word(arc) & number_mask_) >> label_bits_);
    return next_tops_.empty() ? low : low | next_tops_[arc];
  }

  template <class Archive>
  void Serialize(Archive& archive) {
    archive(size_, arc_bytes_, number_mask_, cost_mask_, cost_shift_,
            shared_cost_bits_, cost_bias_, label_mask_, label_bits_, bytes_,
            next_tops_);
  }

 private:
  uint64_t Word(size_t arc) const {
    uint64_t word = 0;
    std::memcpy(&word, address(arc), sizeof(word));
    return word;
  }

  uint64_t size_ = 0;
  uint64_t arc_bytes_ = 8;
  uint64_t number_mask_ = 0;
  uint64_t cost_mask_ = 0;
  uint32_t cost_shift_ = 32;
  uint32_t shared_cost_bits_ = 0;
  float cost_bias_ = 0;
  uint32_t label_mask_ = 0;
  uint32_t label_bits_ = 0;
  Array<char> bytes_;  // With a spare word at the end.
  Array<uint32_t> next_tops_;
};

}  // namespace lexivox

#endif  // LEXIVOX_GRAPH_FST_PACKED_ARCS_H_
