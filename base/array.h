#ifndef LEXIVOX_BASE_ARRAY_H_
#define LEXIVOX_BASE_ARRAY_H_

#include <cstddef>
#include <memory>
#include <string_view>
#include <utility>
#include <vector>

namespace lexivox {

// A read-only view of elements that someone else owns.
template <class T>
class Span {
 public:
  Span() = default;
  Span(const T* data, size_t size) : data_(data), size_(size) {}
  Span(const std::vector<T>& items) : Span(items.data(), items.size()) {}

  const T* data() const { return data_; }
  size_t size() const { return size_; }
  bool empty() const { return size_ == 0; }
  const T* begin() const { return data_; }
  const T* end() const { return data_ + size_; }
  const T& front() const { return data_[0]; }
  const T& back() const { return data_[size_ - 1]; }
  const T& operator[](size_t index) const { return data_[index]; }
  Span Slice(size_t begin, size_t end) const {
    return {data_ + begin, end - begin};
  }

 private:
  const T* data_ = nullptr;
  size_t size_ = 0;
};

template <class T>
std::string_view BytesOf(Span<T> items) {
  return {reinterpret_cast<const char*>(items.data()),
          items.size() * sizeof(T)};
}

// An immutable array that keeps its storage alive, be that a vector or a mapped
// file. Copies share the storage, so models made of these are cheap to copy.
template <class T>
class Array : public Span<T> {
 public:
  Array() = default;
  Array(std::vector<T>&& items)
      : Array(std::make_shared<const std::vector<T>>(std::move(items))) {}
  Array(Span<T> view, std::shared_ptr<const void> owner)
      : Span<T>(view), owner_(std::move(owner)) {}

 private:
  explicit Array(const std::shared_ptr<const std::vector<T>>& items)
      : Array(*items, items) {}

  std::shared_ptr<const void> owner_;
};

}  // namespace lexivox

#endif  // LEXIVOX_BASE_ARRAY_H_
