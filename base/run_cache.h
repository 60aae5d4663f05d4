#ifndef LEXIVOX_BASE_RUN_CACHE_H_
#define LEXIVOX_BASE_RUN_CACHE_H_

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <vector>

namespace lexivox {

// Spreads a key's bits into the top of the result.
inline uint64_t MixBits(uint64_t key) { return key * 0x9E3779B97F4A7C15; }

// Maps 64-bit keys to runs of values, which stay in place until Clear(). Its
// owner bounds it, by clearing it at a safe moment once it IsFull().
template <class T>
class RunCache {
 public:
  explicit RunCache(size_t budget_bytes)
      : budget_bytes_(budget_bytes), slots_(size_t{1} << kInitialBits) {}

  void Prefetch(uint64_t key) const {
    __builtin_prefetch(&slots_[MixBits(key) >> shift_]);
  }

  // Null if the key is missing.
  const T* Find(uint64_t key) const { return slots_[SlotOf(key)].run; }

  // Makes room for the values of a key that is missing.
  T* Insert(uint64_t key, size_t size) {
    if (2 * ++num_keys_ > slots_.size()) GrowSlots();
    if (size > room_) NextChunk(size);
    T* run = free_;
    free_ += size;
    room_ -= size;
    num_values_ += size;
    slots_[SlotOf(key)] = {key, run};
    return run;
  }

  size_t used_bytes() const {
    return num_values_ * sizeof(T) + num_keys_ * 2 * sizeof(Slot);
  }
  bool IsFull() const { return used_bytes() > budget_bytes_; }

  void Clear() {
    std::fill(slots_.begin(), slots_.end(), Slot{});
    num_keys_ = num_values_ = num_used_chunks_ = room_ = 0;
  }

 private:
  static constexpr int kInitialBits = 10;
  static constexpr size_t kChunkValues = (size_t{1} << 16) / sizeof(T);

  struct Slot {
    uint64_t key = 0;
    const T* run = nullptr;
  };

  size_t SlotOf(uint64_t key) const {
    size_t slot = MixBits(key) >> shift_;
    while (slots_[slot].run != nullptr && slots_[slot].key != key)
      slot = (slot + 1) & (slots_.size() - 1);
    return slot;
  }

  void GrowSlots() {
    std::vector<Slot> old_slots(2 * slots_.size());
    old_slots.swap(slots_);
    --shift_;
    for (const Slot& slot : old_slots) {
      if (slot.run != nullptr) slots_[SlotOf(slot.key)] = slot;
    }
  }

  void NextChunk(size_t size) {
    if (num_used_chunks_ == chunks_.size()) chunks_.emplace_back();
    std::vector<T>& chunk = chunks_[num_used_chunks_++];
    room_ = std::max(size, kChunkValues);
    if (chunk.size() != room_) chunk = std::vector<T>(room_);
    free_ = chunk.data();
  }

  size_t budget_bytes_;
  std::vector<Slot> slots_;
  int shift_ = 64 - kInitialBits;
  std::vector<std::vector<T>> chunks_;
  size_t num_used_chunks_ = 0;
  T* free_ = nullptr;
  size_t room_ = 0;
  size_t num_keys_ = 0;
  size_t num_values_ = 0;
};

}  // namespace lexivox

#endif  // LEXIVOX_BASE_RUN_CACHE_H_
