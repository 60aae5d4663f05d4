#include "frontend/audio/file_parts.h"

#include <ogg/ogg.h>

#include <cstdlib>
#include <cstring>
#include <memory>
#include <new>
#include <utility>

#include "base/text_reader.h"
#include "frontend/audio/signatures.h"
#include "frontend/audio/wav_header.h"

namespace lexivox {
namespace {

// Calls visit(offset, page) for each page whose checksum holds.
template <class Visit>
void ForEachOggPage(const File& file, uint64_t offset, const Visit& visit) {
  constexpr size_t kMostPageBytes = size_t{1} << 16;
  ogg_sync_state state;
  ogg_sync_init(&state);
  const std::unique_ptr<ogg_sync_state, int (*)(ogg_sync_state*)> owner(
      &state, ogg_sync_clear);
  const uint64_t size = file.Size();
  for (uint64_t num_given = offset; offset < size;) {
    ogg_page page;
    if (const auto count = ogg_sync_pageseek(&state, &page); count != 0) {
      if (count > 0) visit(offset, page);
      offset += std::abs(count);
      continue;
    }
    // Zeros complete a page that was cut, in which another link may start.
    std::string block = file.ReadAt(num_given, kMostPageBytes);
    block.resize(kMostPageBytes);
    char* buffer = ogg_sync_buffer(&state, kMostPageBytes);
    if (buffer == nullptr) throw std::bad_alloc();
    num_given += block.copy(buffer, kMostPageBytes);
    ogg_sync_wrote(&state, kMostPageBytes);
  }
}

// A link starts with the first page of each of its streams.
std::vector<FilePart> OggLinks(const File& file, uint64_t begin) {
  const uint64_t size = file.Size();
  std::vector<FilePart> links = {{begin, size}};
  bool follows_first_page = false;
  bool has_several_tracks = false;
  uint64_t end_of_pages = begin;
  const auto check_gap_before = [&](uint64_t offset) {
    links.back().is_damaged |=
        end_of_pages + TagBytes(file.ReadAt(end_of_pages, 10)) < offset;
  };
  ForEachOggPage(file, begin, [&](uint64_t offset, const ogg_page& page) {
    if (offset > end_of_pages) check_gap_before(offset);
    end_of_pages = offset + page.header_len + page.body_len;
    const bool is_first_page = ogg_page_bos(&page) != 0;
    has_several_tracks |=
        std::exchange(follows_first_page, is_first_page) && is_first_page;
    if (is_first_page && offset > begin) {
      links.back().end = offset;
      links.push_back({offset, size});
    }
  });
  check_gap_before(size);
  if (has_several_tracks) return {};
  return links;
}

// Its count of frames is the last 36 bits of five bytes, where 0 is unknown.
FilePart FlacWithoutLength(const File& file, uint64_t begin) {
  FilePart part{begin, file.Size(), begin + 21};
  part.patch = file.ReadAt(part.patch_offset, 5);
  int mask = 0x0F;
  for (char& byte : part.patch) {
    part.num_stated_frames = part.num_stated_frames << 8 | (byte & mask);
    byte = static_cast<char>(byte & ~std::exchange(mask, 0xFF));
  }
  return part;
}

// libsndfile refuses an AIFF file that another follows.
FilePart FirstAiff(const File& file, uint64_t begin) {
  uint64_t size = 0;
  for (const unsigned char byte : file.ReadAt(begin + 4, 4))
    size = size << 8 | byte;
  const uint64_t end = begin + 8 + size + size % 2;
  return {begin, HasFileMark(file.ReadAt(end, 12)) ? end : file.Size()};
}

// Of a compressed WAV file whose samples go on past its stated length.
FilePart WithoutStaleLength(const File& file, uint64_t begin) {
  FilePart part{begin, file.Size()};
  ByteStream bytes(file.Duplicate(), begin);
  const std::optional<WavHeader> wav = PeekWavHeader(&bytes);
  if (!wav || !wav->layout.num_bytes) return part;
  const uint64_t stated = *wav->layout.num_bytes;
  for (const uint64_t length : {stated + stated % 2, stated}) {
    const std::string next = file.ReadAt(begin + wav->num_bytes + length, 12);
    if (next.size() < 8 || ChunkBytes(next, /*is_big_endian=*/false) > 0)
      return part;
  }
  part.patch_offset = begin + wav->num_bytes - 4;
  part.patch = "\xff\xff\xff\xff";
  return part;
}

}  // namespace

std::vector<FilePart> PartsToDecode(const File& file) {
  uint64_t begin = 0;
  while (const size_t size = Id3TagBytes(file.ReadAt(begin, 10))) begin += size;
  if (begin >= file.Size()) return {};
  const std::string mark = file.ReadAt(begin, 4);
  if (mark == "OggS") return OggLinks(file, begin);
  if (mark == "FORM") return {FirstAiff(file, begin)};
  return {mark == "fLaC" ? FlacWithoutLength(file, begin)
                         : WithoutStaleLength(file, begin)};
}

bool RepeatsItsHeader(const File& file) {
  constexpr size_t kBlockBytes = size_t{1} << 20;
  const std::string start = file.ReadAt(0, 12);
  if (!HasFileMark(start)) return false;
  for (uint64_t offset = 1; offset < file.Size(); offset += kBlockBytes) {
    const std::string block = file.ReadAt(offset, kBlockBytes + start.size());
    if (memmem(block.data(), block.size(), start.data(), start.size()) !=
        nullptr)
      return true;
  }
  return false;
}

}  // namespace lexivox
