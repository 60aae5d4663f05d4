#ifndef LEXIVOX_BASE_BINARY_READER_H_
#define LEXIVOX_BASE_BINARY_READER_H_

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace lexivox {

// Reads values from bytes in memory. Every read is checked against the bytes
// that are left before anything is allocated, so a lying header costs nothing.
class BinaryReader {
 public:
  BinaryReader(std::string_view bytes, std::string name)
      : bytes_(bytes), name_(std::move(name)) {}

  std::string_view ReadBytes(size_t count);
  // Returns the bytes before `terminator` and moves past it.
  std::string_view ReadUntil(std::string_view terminator);
  // A 32-bit count, which must lie within [min, max].
  uint32_t ReadCount(std::string_view what, uint32_t min, uint32_t max);

  template <class T>
  T Read() {
    return Decode<T>(ReadBytes(sizeof(T)).data());
  }

  template <class T>
  std::vector<T> ReadVector(size_t count) {
    const char* bytes =
        ReadBytes(std::min(count, bytes_.size() + 1) * sizeof(T)).data();
    std::vector<T> values(count);
    for (size_t i = 0; i < count; ++i)
      values[i] = Decode<T>(bytes + i * sizeof(T));
    return values;
  }

  [[noreturn]] void Reject(std::string_view problem) const;

  void set_swap_bytes(bool swap_bytes) { swap_bytes_ = swap_bytes; }
  size_t position() const { return position_; }
  std::string_view rest() const { return bytes_.substr(position_); }

 private:
  template <class T>
  T Decode(const char* bytes) const {
    T value;
    std::memcpy(&value, bytes, sizeof(T));
    auto* first = reinterpret_cast<char*>(&value);
    if (swap_bytes_) std::reverse(first, first + sizeof(T));
    return value;
  }

  std::string_view bytes_;
  std::string name_;
  size_t position_ = 0;
  bool swap_bytes_ = false;
};

}  // namespace lexivox

#endif  // LEXIVOX_BASE_BINARY_READER_H_
