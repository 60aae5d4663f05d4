#ifndef LEXIVOX_BASE_LINE_VECTOR_H_
#define LEXIVOX_BASE_LINE_VECTOR_H_

#include <cstddef>
#include <new>
#include <vector>

namespace lexivox {

inline constexpr size_t kLineFloats = 16;

template <class T>
struct LineAllocator {
  // NOLINTNEXTLINE(readability-identifier-naming): the standard's name
  using value_type = T;
  T* allocate(size_t size) {
    return static_cast<T*>(operator new (size * sizeof(T),
                                         std::align_val_t{64}));
  }
  void deallocate(T* data, size_t /*size*/) {
    operator delete (data, std::align_val_t{64});
  }
  bool operator==(const LineAllocator& /*other*/) const { return true; }
  bool operator!=(const LineAllocator& /*other*/) const { return false; }
};

// Its data starts on a cache line.
template <class T>
using LineVector = std::vector<T, LineAllocator<T>>;

}  // namespace lexivox

#endif  // LEXIVOX_BASE_LINE_VECTOR_H_
