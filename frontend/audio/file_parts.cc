#include "frontend/audio/file_parts.h"

#include <utility>

#include "base/text_reader.h"
#include "frontend/audio/signatures.h"
#include "frontend/audio/wav_header.h"

namespace lexivox {
namespace {

constexpr std::string_view kOggMark = "OggS";

// The next page at or after `offset`, which is further on only in a damaged
// file.
uint64_t FindOggPage(const File& file, uint64_t offset) {
  constexpr size_t kBlockBytes = 4096;
  for (; offset < file.Size(); offset += kBlockBytes - kOggMark.size()) {
    if (const size_t found = file.ReadAt(offset, kBlockBytes).find(kOggMark);
        found != std::string::npos)
      return offset + found;
  }
  return file.Size();
}

// A link starts with the first page of each of its streams.
std::vector<FilePart> OggLinks(const File& file, uint64_t begin) {
  constexpr size_t kHeaderBytes = 27;
  constexpr int kIsFirstPage = 2;
  const uint64_t size = file.Size();
  std::vector<FilePart> links = {{begin, size}};
  bool follows_first_page = false;
  for (uint64_t offset = begin; offset < size;) {
    const std::string page = file.ReadAt(offset, kHeaderBytes + UINT8_MAX);
    if (page.size() < kHeaderBytes || !StartsWith(page, kOggMark)) {
      offset = FindOggPage(file, offset + 1);
      continue;
    }
    const bool is_first_page = (page[5] & kIsFirstPage) != 0;
    if (std::exchange(follows_first_page, is_first_page) && is_first_page)
      return {};
    if (is_first_page && offset > begin) {
      links.back().end = offset;
      links.push_back({offset, size});
    }
    uint64_t end = offset + kHeaderBytes;
    for (const unsigned char segment : page.substr(
             kHeaderBytes, static_cast<unsigned char>(page[kHeaderBytes - 1])))
      end += 1 + segment;
    // If the page was cut, the next link starts inside it.
    offset = file.ReadAt(end, kOggMark.size()) == kOggMark ? end : offset + 1;
  }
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
  if (mark == kOggMark) return OggLinks(file, begin);
  if (mark == "FORM") return {FirstAiff(file, begin)};
  return {mark == "fLaC" ? FlacWithoutLength(file, begin)
                         : WithoutStaleLength(file, begin)};
}

}  // namespace lexivox
