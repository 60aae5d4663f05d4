#ifndef LEXIVOX_BASE_ARCHIVE_H_
#define LEXIVOX_BASE_ARCHIVE_H_

// Flat storage for immutable models. A class lists its members once, in
// `template <class Archive> void Serialize(Archive&)`. Reading copies nothing:
// each Array becomes a view into the mapped file.

#include <cstdint>
#include <cstring>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

#include "base/array.h"
#include "base/error.h"

namespace lexivox {

// Arrays start on a cache line.
inline constexpr size_t kArchiveAlignment = 64;

// Collects views of the members, which must outlive it.
class ArchiveWriter {
 public:
  template <class... Members>
  void operator()(Members&... members) {
    (Put(members), ...);
  }

  const std::vector<std::string_view>& pieces() const { return pieces_; }

 private:
  template <class T>
  void Put(Array<T>& array) {
    pieces_.push_back(BytesOf<T>(array));
  }

  template <class T>
  void Put(T& member) {
    if constexpr (std::is_trivially_copyable_v<T>) {
      pieces_.emplace_back(reinterpret_cast<const char*>(&member), sizeof(T));
    } else {
      member.Serialize(*this);
    }
  }

  std::vector<std::string_view> pieces_;
};

class ArchiveReader {
 public:
  ArchiveReader(Array<char> file, std::vector<std::string_view> pieces)
      : file_(std::make_shared<Array<char>>(std::move(file))),
        pieces_(std::move(pieces)) {}

  template <class... Members>
  void operator()(Members&... members) {
    (Get(members), ...);
  }

 private:
  std::string_view NextPiece(size_t item_size, size_t min_items) {
    if (next_ == pieces_.size() || pieces_[next_].size() % item_size != 0 ||
        pieces_[next_].size() < min_items * item_size) {
      Fail("the archive has another layout");
    }
    return pieces_[next_++];
  }

  template <class T>
  void Get(Array<T>& array) {
    const std::string_view piece = NextPiece(sizeof(T), 0);
    array = Array<T>(
        {reinterpret_cast<const T*>(piece.data()), piece.size() / sizeof(T)},
        file_);
  }

  template <class T>
  void Get(T& member) {
    if constexpr (std::is_trivially_copyable_v<T>) {
      std::memcpy(&member, NextPiece(sizeof(T), 1).data(), sizeof(T));
    } else {
      member.Serialize(*this);
    }
  }

  std::shared_ptr<const void> file_;
  std::vector<std::string_view> pieces_;
  size_t next_ = 0;
};

// Writes the pieces atomically, with `stamp` and a checksum.
void WriteArchive(const std::string& path, uint64_t stamp,
                  const ArchiveWriter& writer);
// Maps an archive. Throws unless it is whole and bears `stamp`.
ArchiveReader MapArchive(const std::string& path, uint64_t stamp);

uint64_t HashBytes(std::string_view bytes, uint64_t seed = 0);

}  // namespace lexivox

#endif  // LEXIVOX_BASE_ARCHIVE_H_
