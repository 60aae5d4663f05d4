#ifndef LEXIVOX_BASE_GZIP_H_
#define LEXIVOX_BASE_GZIP_H_

#include <functional>
#include <memory>
#include <string>
#include <string_view>

#include "base/affixes.h"
#include "base/error.h"

// NOLINTNEXTLINE(readability-identifier-naming): zlib's name
struct z_stream_s;

namespace lexivox {

inline bool IsGzip(std::string_view bytes) {
  return StartsWith(bytes, "\x1f\x8b");
}

// `check_size` hears how long the result is at least, before much memory is
// taken for it, and may throw.
std::string Gunzip(std::string_view packed, const std::string& name,
                   const std::function<void(size_t)>& check_size,
                   const WarningHandler& warn);

// Makes one gzip stream of the bytes that it is given.
class GzipPacker {
 public:
  GzipPacker();
  GzipPacker(const GzipPacker&) = delete;
  GzipPacker& operator=(const GzipPacker&) = delete;
  ~GzipPacker();

  // Each returns the next part of the stream.
  std::string Pack(std::string_view bytes);
  std::string Finish();

 private:
  std::string Run(std::string_view bytes, int flush);

  std::unique_ptr<z_stream_s> stream_;
};

}  // namespace lexivox

#endif  // LEXIVOX_BASE_GZIP_H_
