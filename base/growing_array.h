#ifndef LEXIVOX_BASE_GROWING_ARRAY_H_
#define LEXIVOX_BASE_GROWING_ARRAY_H_

#include <cstdlib>
#include <new>
#include <type_traits>
#include <utility>

#include "base/array.h"

namespace lexivox {

// For lists of gigabytes. A vector takes three times its size while it grows,
// where realloc() only moves page tables.
template <class T>
class GrowingArray {
 public:
  static_assert(std::is_trivially_copyable_v<T>);

  GrowingArray() = default;
  GrowingArray(GrowingArray&& other) noexcept { *this = std::move(other); }
  GrowingArray& operator=(GrowingArray&& other) noexcept {
    std::swap(items_, other.items_);
    std::swap(size_, other.size_);
    std::swap(capacity_, other.capacity_);
    return *this;
  }
  ~GrowingArray() { std::free(items_); }

  void Add(T item) {
    if (size_ == capacity_) Grow();
    items_[size_++] = item;
  }
  void Truncate(size_t size) { size_ = size; }

  size_t size() const { return size_; }
  T* begin() { return items_; }
  T* end() { return items_ + size_; }
  T& operator[](size_t index) { return items_[index]; }
  const T& operator[](size_t index) const { return items_[index]; }
  Span<T> Slice(size_t first, size_t last) const {
    return {items_ + first, last - first};
  }

 private:
  void Grow() {
    const size_t capacity = capacity_ + capacity_ / 16 + 1024;
    void* items = std::realloc(items_, capacity * sizeof(T));
    if (items == nullptr) throw std::bad_alloc();
    items_ = static_cast<T*>(items);
    capacity_ = capacity;
  }

  T* items_ = nullptr;
  size_t size_ = 0;
  size_t capacity_ = 0;
};

}  // namespace lexivox

#endif  // LEXIVOX_BASE_GROWING_ARRAY_H_
