#include "frontend/audio/wav_header.h"

#include <sndfile.h>

#include <array>

#include "base/binary_reader.h"
#include "base/text_reader.h"

namespace lexivox {
namespace {

constexpr size_t kMaxWavHeaderBytes = size_t{16} << 20;
constexpr size_t kChunkHeaderBytes = 8;
constexpr std::string_view kW64Mark = "riff.\x91\xCF\x11";

int EncodingOf(uint16_t format_tag, int sample_bytes) {
  constexpr std::array<int, 4> kIntegers = {SF_FORMAT_PCM_U8, SF_FORMAT_PCM_16,
                                            SF_FORMAT_PCM_24, SF_FORMAT_PCM_32};
  if (format_tag == 1 && sample_bytes >= 1 && sample_bytes <= 4)
    return kIntegers[sample_bytes - 1];
  if (format_tag == 3 && sample_bytes == 4) return SF_FORMAT_FLOAT;
  if (format_tag == 3 && sample_bytes == 8) return SF_FORMAT_DOUBLE;
  if (format_tag == 6 && sample_bytes == 1) return SF_FORMAT_ALAW;
  return format_tag == 7 && sample_bytes == 1 ? SF_FORMAT_ULAW : 0;
}

void ParseFormatChunk(BinaryReader chunk, SampleLayout* layout) {
  constexpr uint16_t kExtensibleTag = 0xFFFE;
  auto format_tag = chunk.Read<uint16_t>();
  const int num_channels = chunk.Read<uint16_t>();
  layout->format = {chunk.Read<int32_t>(), num_channels};
  chunk.Read<uint32_t>();  // Bytes a second.
  layout->frame_bytes = chunk.Read<uint16_t>();
  if (format_tag == kExtensibleTag) {
    chunk.ReadBytes(10);
    format_tag = chunk.Read<uint16_t>();
  }
  layout->encoding =
      num_channels > 0 && layout->frame_bytes % num_channels == 0
          ? EncodingOf(format_tag, layout->frame_bytes / num_channels)
          : 0;
}

// Its chunks have names of 16 bytes, and sizes of 8 that count those too.
// libsndfile reads it unless its writer could not know the length.
std::optional<WavHeader> PeekPipedW64(ByteStream* bytes) {
  constexpr size_t kNameBytes = 16;
  constexpr size_t kHeadBytes = kNameBytes + sizeof(uint64_t);
  constexpr uint64_t kLeastPlaceholder = uint64_t{1} << 62;
  const std::string& name = bytes->file().name();
  SampleLayout layout;
  for (size_t body = 2 * kHeadBytes + kNameBytes;
       bytes->Peek(body).size() == body;) {
    BinaryReader header(bytes->Peek(body).substr(body - kHeadBytes), name);
    const std::string id(header.ReadBytes(kNameBytes).substr(0, 4));
    const auto size = header.Read<uint64_t>();
    if (id == "data") {
      if (size > kHeadBytes && size < kLeastPlaceholder) break;
      // libsndfile, as in SoX, writes the header again at once and at the end.
      if (StartsWith(bytes->Peek(body + kNameBytes).substr(body), kW64Mark))
        layout.num_trailing_bytes = body;
      const size_t first = body + layout.num_trailing_bytes;
      if (layout.encoding == 0 || bytes->Peek(first).size() < first) break;
      return WavHeader{layout, first};
    }
    if (size < kHeadBytes || size > kMaxWavHeaderBytes - body) break;
    const size_t end = body - kHeadBytes + (size + 7) / 8 * 8;
    if (end + kHeadBytes > kMaxWavHeaderBytes || bytes->Peek(end).size() < end)
      break;
    if (id == "fmt ")
      ParseFormatChunk({bytes->Peek(end).substr(body), name}, &layout);
    body = end + kHeadBytes;
  }
  return std::nullopt;
}

}  // namespace

std::optional<WavHeader> PeekWavHeader(ByteStream* bytes) {
  constexpr size_t kRiffHeaderBytes = 12;
  const std::string& name = bytes->file().name();
  const std::string_view riff = bytes->Peek(kRiffHeaderBytes);
  if (StartsWith(riff, kW64Mark)) return PeekPipedW64(bytes);
  if (riff.size() < kRiffHeaderBytes || !EndsWith(riff, "WAVE") ||
      !(StartsWith(riff, "RIFF") || StartsWith(riff, "RF64") ||
        StartsWith(riff, "BW64")))
    return std::nullopt;
  SampleLayout layout;
  for (size_t body = kRiffHeaderBytes + kChunkHeaderBytes;
       bytes->Peek(body).size() == body;) {
    BinaryReader header(bytes->Peek(body).substr(body - kChunkHeaderBytes),
                        name);
    const std::string id(header.ReadBytes(4));
    const auto size = header.Read<uint32_t>();
    if (id == "data") {
      if (!layout.num_bytes && !IsPlaceholderLength(size))
        layout.num_bytes = size;
      return WavHeader{layout, body};
    }
    const size_t end = body + size + size % 2;
    if (end > kMaxWavHeaderBytes || bytes->Peek(end).size() < end) break;
    BinaryReader chunk(bytes->Peek(end).substr(body), name);
    if (id == "fmt ") ParseFormatChunk(chunk, &layout);
    if (id == "ds64") {
      chunk.Read<uint64_t>();  // The length of the file.
      if (const auto length = chunk.Read<int64_t>();
          length >= 0 && !IsPlaceholderLength(length))
        layout.num_bytes = length;
    }
    body = end + kChunkHeaderBytes;
  }
  return WavHeader{};
}

}  // namespace lexivox
