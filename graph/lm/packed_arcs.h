#ifndef LEXIVOX_GRAPH_LM_PACKED_ARCS_H_
#define LEXIVOX_GRAPH_LM_PACKED_ARCS_H_

#include <cstdint>
#include <cstring>
#include <vector>

#include "base/array.h"
#include "graph/types.h"

namespace lexivox {

// A grammar's arcs at eight bytes each, as they are most of a decoder's memory.
// From the top, a word holds the cost, the next state and the label. The two
// numbers take the bits that they need, and the cost keeps the leading 24 to 32
// bits of its float. Bits of the state that then do not fit go to a second
// array.
class PackedArcs {
 public:
  struct Arc {
    Label label;
    float cost;
    uint32_t next;
  };

  PackedArcs() = default;
  explicit PackedArcs(const std::vector<Arc>& arcs);

  size_t size() const { return words_.size(); }
  const uint64_t* data() const { return words_.data(); }

  Label label(size_t arc) const {
    return static_cast<Label>(words_[arc]) & label_mask_;
  }
  float cost(size_t arc) const {
    const auto bits = static_cast<uint32_t>((words_[arc] & cost_mask_) >> 32);
    float value = 0;
    std::memcpy(&value, &bits, sizeof(value));
    return value;
  }
  uint32_t next(size_t arc) const {
    const auto low =
        static_cast<uint32_t>((words_[arc] & ~cost_mask_) >> label_bits_);
    return next_tops_.empty() ? low : low | next_tops_[arc];
  }

  template <class Archive>
  void Serialize(Archive& archive) {
    archive(cost_mask_, label_mask_, label_bits_, words_, next_tops_);
  }

 private:
  uint64_t cost_mask_ = 0;
  uint32_t label_mask_ = 0;
  uint32_t label_bits_ = 0;
  Array<uint64_t> words_;
  Array<uint32_t> next_tops_;
};

}  // namespace lexivox

#endif  // LEXIVOX_GRAPH_LM_PACKED_ARCS_H_
