#include "base/gzip.h"

#include <zlib.h>

#include <algorithm>
#include <new>

namespace lexivox {
namespace {

constexpr int kGzipWindowBits = 16 + MAX_WBITS;
constexpr size_t kGzipBlockBytes = size_t{1} << 16;

// Gives zlib the start of `input` and room in `block`, and calls `step`.
// Returns what that made.
template <class Step>
std::string_view RunZlib(z_stream* stream, std::string_view* input,
                         std::string* block, const Step& step) {
  const size_t offered = std::min(input->size(), kGzipBlockBytes);
  block->resize(kGzipBlockBytes);
  stream->next_in = reinterpret_cast<Bytef*>(const_cast<char*>(input->data()));
  stream->avail_in = offered;
  stream->next_out = reinterpret_cast<Bytef*>(block->data());
  stream->avail_out = block->size();
  step();
  input->remove_prefix(offered - stream->avail_in);
  return {block->data(), block->size() - stream->avail_out};
}

// Unpacks the streams that follow each other, and returns the bytes after them.
std::string_view Inflate(std::string_view packed, const std::string& name,
                         const std::function<void(std::string_view)>& take) {
  z_stream stream{};
  if (inflateInit2(&stream, kGzipWindowBits) != Z_OK) throw std::bad_alloc();
  const std::unique_ptr<z_stream, int (*)(z_stream*)> closer(&stream,
                                                             inflateEnd);
  for (std::string block;;) {
    int status = Z_OK;
    take(RunZlib(&stream, &packed, &block,
                 [&] { status = inflate(&stream, Z_NO_FLUSH); }));
    if (status == Z_OK) continue;
    if (status != Z_STREAM_END)
      Fail("{}: the gzip data is cut short or damaged; get the file again",
           name);
    // Tapes and some archivers pad with zeros.
    packed.remove_prefix(
        std::min(packed.find_first_not_of('\0'), packed.size()));
    if (!IsGzip(packed)) return packed;
    inflateReset(&stream);
  }
}

}  // namespace

std::string Gunzip(std::string_view packed, const std::string& name,
                   const std::function<void(size_t)>& check_size,
                   const WarningHandler& warn) {
  // More is only measured at first, and unpacked again if it is within the
  // limit.
  constexpr size_t kMostUnmeasuredBytes = size_t{32} << 20;
  std::string contents;
  size_t size = 0;
  const std::string_view rest =
      Inflate(packed, name, [&](std::string_view bytes) {
        check_size(size += bytes.size());
        if (size <= kMostUnmeasuredBytes) contents += bytes;
      });
  if (size > contents.size()) {
    contents.clear();
    contents.reserve(size);
    Inflate(packed, name, [&](std::string_view bytes) { contents += bytes; });
  }
  if (!rest.empty())
    warn(
        fmt::format("{}: {} bytes follow the gzip data and are left out; if "
                    "text was appended, compress it first",
                    name, rest.size()));
  return contents;
}

GzipPacker::GzipPacker() : stream_(std::make_unique<z_stream>()) {
  constexpr int kMemoryLevel = 8;
  if (deflateInit2(stream_.get(), Z_DEFAULT_COMPRESSION, Z_DEFLATED,
                   kGzipWindowBits, kMemoryLevel, Z_DEFAULT_STRATEGY) != Z_OK)
    throw std::bad_alloc();
}

GzipPacker::~GzipPacker() { deflateEnd(stream_.get()); }

std::string GzipPacker::Pack(std::string_view bytes) {
  return Run(bytes, Z_NO_FLUSH);
}

std::string GzipPacker::Finish() { return Run({}, Z_FINISH); }

std::string GzipPacker::Run(std::string_view bytes, int flush) {
  std::string packed;
  std::string block;
  do {
    packed += RunZlib(stream_.get(), &bytes, &block,
                      [&] { deflate(stream_.get(), flush); });
  } while (!bytes.empty() || stream_->avail_out == 0);
  return packed;
}

}  // namespace lexivox
