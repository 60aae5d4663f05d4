#ifndef LEXIVOX_FRONTEND_AUDIO_BYTE_STREAM_H_
#define LEXIVOX_FRONTEND_AUDIO_BYTE_STREAM_H_

#include <cstdint>
#include <string>
#include <string_view>
#include <utility>

#include "base/file.h"

namespace lexivox {

// Reads a file or a pipe in order, and lets its owner look ahead.
class ByteStream {
 public:
  explicit ByteStream(File file) : file_(std::move(file)) {}
  // A regular file from `offset` on.
  ByteStream(File file, uint64_t offset);

  // Waits for `count` bytes, or the end. Valid until the next call.
  std::string_view Peek(size_t count);
  // Takes in what comes within a tenth of a second, and returns false if that
  // is nothing, not even the end.
  bool ReadSoon();
  // What has been taken in.
  std::string_view waiting() const {
    return std::string_view{buffer_}.substr(num_skipped_);
  }
  // Returns how many there were.
  uint64_t Skip(uint64_t count);

  bool has_met_end() const { return has_met_end_; }
  const File& file() const { return file_; }
  File TakeFile() { return std::move(file_); }

 private:
  void ReadMore();

  File file_;
  std::string buffer_;
  size_t num_skipped_ = 0;  // Of `buffer_`.
  bool has_met_end_ = false;
};

}  // namespace lexivox

#endif  // LEXIVOX_FRONTEND_AUDIO_BYTE_STREAM_H_
