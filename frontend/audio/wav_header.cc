#include "frontend/audio/wav_header.h"

#include <sndfile.h>

#include <algorithm>
#include <array>

#include "base/binary_reader.h"

namespace lexivox {
namespace {

constexpr size_t kMaxWavHeaderBytes = size_t{16} << 20;
constexpr size_t kChunkHeaderBytes = 8;

bool ReadMore(const File& file, size_t count, std::string* consumed) {
  const size_t old_size = consumed->size();
  if (old_size + count > kMaxWavHeaderBytes) return false;
  consumed->resize(old_size + count);
  consumed->resize(old_size + file.Read(consumed->data() + old_size, count));
  return consumed->size() == old_size + count;
}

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

SampleLayout ParseFormatChunk(BinaryReader chunk) {
  constexpr uint16_t kExtensibleTag = 0xFFFE;
  SampleLayout layout;
  auto format_tag = chunk.Read<uint16_t>();
  layout.num_channels = chunk.Read<uint16_t>();
  layout.sample_rate_hz = chunk.Read<int32_t>();
  chunk.Read<uint32_t>();  // Bytes a second.
  layout.frame_bytes = chunk.Read<uint16_t>();
  if (format_tag == kExtensibleTag) {
    chunk.ReadBytes(10);
    format_tag = chunk.Read<uint16_t>();
  }
  if (layout.num_channels > 0 && layout.frame_bytes % layout.num_channels == 0)
    layout.encoding =
        EncodingOf(format_tag, layout.frame_bytes / layout.num_channels);
  return layout;
}

// Writers that cannot seek put 0, or a number at the top of 31 or 32 bits.
bool IsPlaceholder(uint32_t size) {
  return size == 0 || (size >= 0x7FFF0000 && size <= 0x80000100) ||
         size >= 0xFFFF0000;
}

}  // namespace

std::optional<SampleLayout> ReadWavHeader(const File& file,
                                          std::string* consumed) {
  if (!ReadMore(file, 12, consumed) || consumed->compare(0, 4, "RIFF") != 0 ||
      consumed->compare(8, 4, "WAVE") != 0)
    return std::nullopt;
  const size_t riff_end =
      kChunkHeaderBytes +
      BinaryReader(std::string_view(*consumed).substr(4), file.name())
          .Read<uint32_t>();
  SampleLayout layout;
  while (ReadMore(file, kChunkHeaderBytes, consumed)) {
    const size_t body = consumed->size();
    BinaryReader header(
        std::string_view(*consumed).substr(body - kChunkHeaderBytes),
        file.name());
    const std::string id(header.ReadBytes(4));
    const auto size = header.Read<uint32_t>();
    if (id == "data") {
      const bool is_truly_empty = size == 0 && riff_end == file.Size();
      if (!IsPlaceholder(size) || is_truly_empty) layout.num_bytes = size;
      return layout;
    }
    if (!ReadMore(file, size_t{size} + size % 2, consumed)) break;
    if (id == "fmt ")
      layout = ParseFormatChunk(
          {std::string_view(*consumed).substr(body), file.name()});
  }
  return SampleLayout{};
}

}  // namespace lexivox
