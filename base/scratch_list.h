#ifndef LEXIVOX_BASE_SCRATCH_LIST_H_
#define LEXIVOX_BASE_SCRATCH_LIST_H_

#include <algorithm>
#include <cstddef>
#include <vector>

namespace lexivox {

// A list for hot loops that append without branching: they make room once,
// write every candidate, and count only those that they keep.
template <class T>
class ScratchList {
 public:
  // Returns the end, behind which there is room for `count` more and a spare.
  T* MakeRoom(size_t count) {
    if (size_ + count >= items_.size())
      items_.resize(size_ + count + 1 + items_.size() / 4);
    return end();
  }
  void SetEnd(const T* end) { size_ = end - items_.data(); }
  void Add(const T& item) {
    *MakeRoom(1) = item;
    ++size_;
  }
  void Clear() { size_ = 0; }

  size_t size() const { return size_; }
  bool empty() const { return size_ == 0; }
  T* begin() { return items_.data(); }
  T* end() { return items_.data() + size_; }
  const T* begin() const { return items_.data(); }
  const T* end() const { return items_.data() + size_; }
  T& operator[](size_t index) { return items_[index]; }
  const T& operator[](size_t index) const { return items_[index]; }

 private:
  std::vector<T> items_;
  size_t size_ = 0;
};

}  // namespace lexivox

#endif  // LEXIVOX_BASE_SCRATCH_LIST_H_
