#ifndef LEXIVOX_BASE_ID_TABLE_H_
#define LEXIVOX_BASE_ID_TABLE_H_

#include <cstdint>
#include <vector>

#include "base/run_cache.h"

namespace lexivox {

// Makes every bit of a hash depend on one more value.
inline uint64_t AddToHash(uint64_t hash, uint64_t value) {
  hash = MixBits(hash ^ value);
  return MixBits(hash ^ hash >> 32) >> 1 ^ hash << 31;
}

// Finds the numbers of things that its caller stores.
class IdTable {
 public:
  // Returns an id of this hash for which is_equal(id) holds, or adds `new_id`.
  template <class IsEqual>
  int FindOrAdd(uint64_t hash, int new_id, const IsEqual& is_equal) {
    if (4 * size_ >= 3 * slots_.size()) Grow();
    const auto tag = static_cast<uint32_t>(hash >> 24);
    for (size_t i = HomeOf(tag);; i = Next(i)) {
      Slot& slot = slots_[i];
      if (slot.id < 0) {
        slot = {tag, new_id};
        ++size_;
        return new_id;
      }
      if (slot.tag == tag && is_equal(slot.id)) return slot.id;
    }
  }

 private:
  struct Slot {
    uint32_t tag = 0;
    int id = -1;
  };

  size_t HomeOf(uint32_t tag) const { return tag * slots_.size() >> 32; }
  size_t Next(size_t i) const { return i + 1 == slots_.size() ? 0 : i + 1; }

  void Grow() {
    std::vector<Slot> old_slots(slots_.size() * 3 / 2 + 1024);
    old_slots.swap(slots_);
    for (const Slot slot : old_slots) {
      if (slot.id < 0) continue;
      size_t i = HomeOf(slot.tag);
      while (slots_[i].id >= 0) i = Next(i);
      slots_[i] = slot;
    }
  }

  std::vector<Slot> slots_;
  size_t size_ = 0;
};

}  // namespace lexivox

#endif  // LEXIVOX_BASE_ID_TABLE_H_
