#include "base/archive.h"

#include <xxhash.h>

#include "base/binary_reader.h"
#include "base/file.h"
#include "base/output_file.h"
#include "base/platform.h"

namespace lexivox {
namespace {

constexpr std::string_view kArchiveMagic = "LXVCACHE";

size_t PaddingAt(size_t position) { return -position % kArchiveAlignment; }

template <class Done>
uint64_t Checksum(const std::vector<std::string_view>& pieces,
                  const Done& done) {
  uint64_t checksum = 0;
  for (const std::string_view piece : pieces) {
    checksum = HashBytes(piece, checksum);
    done(piece);
  }
  return checksum;
}

}  // namespace

uint64_t HashBytes(std::string_view bytes, uint64_t seed) {
  return XXH3_64bits_withSeed(bytes.data(), bytes.size(), seed);
}

void WriteArchive(const std::string& path, uint64_t stamp,
                  const ArchiveWriter& writer) {
  const std::vector<std::string_view>& pieces = writer.pieces();
  std::vector<uint64_t> header = {
      stamp, Checksum(pieces, [](std::string_view /*piece*/) {}),
      pieces.size()};
  for (const std::string_view piece : pieces) header.push_back(piece.size());

  OutputFile file(path);
  file.Write(kArchiveMagic);
  file.Write({reinterpret_cast<const char*>(header.data()),
              header.size() * sizeof(uint64_t)});
  size_t position = kArchiveMagic.size() + header.size() * sizeof(uint64_t);
  for (const std::string_view piece : pieces) {
    file.Write(std::string(PaddingAt(position), '\0'));
    file.Write(piece);
    position += PaddingAt(position) + piece.size();
  }
  file.Commit();
}

ArchiveReader MapArchive(const std::string& path, uint64_t stamp) {
  Array<char> file = File::OpenForReading(path).Map();
  BinaryReader reader({file.data(), file.size()}, path);
  if (reader.ReadBytes(kArchiveMagic.size()) != kArchiveMagic ||
      reader.Read<uint64_t>() != stamp) {
    reader.Reject("it was made from other sources");
  }
  const auto checksum = reader.Read<uint64_t>();
  std::vector<std::string_view> pieces;
  for (const uint64_t size :
       reader.ReadVector<uint64_t>(reader.Read<uint64_t>())) {
    reader.ReadBytes(PaddingAt(reader.position()));
    pieces.push_back(reader.ReadBytes(size));
  }
  // A run reads only some of the pieces, and the others should take no memory.
  if (Checksum(pieces, ReleasePages) != checksum)
    reader.Reject("the checksum is wrong");
  return {std::move(file), std::move(pieces)};
}

}  // namespace lexivox
