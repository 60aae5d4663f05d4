#include "frontend/audio/transport_stream.h"

#include <cstdint>
#include <string>

namespace lexivox {

bool LacksTransportPackets(const File& file, int packet_id) {
  constexpr char kSync = 0x47;
  constexpr size_t kPacketBytes = 188;
  constexpr size_t kBlockBytes = size_t{1} << 20;
  int last = -1;
  for (uint64_t offset = 0;;) {
    const std::string block = file.ReadAt(offset, kBlockBytes);
    size_t at = 0;
    // Some recorders put four bytes before each packet.
    while ((at = block.find(kSync, at)) != std::string::npos &&
           at + kPacketBytes <= block.size()) {
      const auto* head = reinterpret_cast<const uint8_t*>(&block[at]);
      at += kPacketBytes;
      const bool has_payload = (head[3] & 0x10) != 0;
      if (((head[1] & 0x1F) << 8 | head[2]) != packet_id || !has_payload)
        continue;
      const int counter = head[3] & 0x0F;
      const bool is_marked_jump =
          (head[3] & 0x20) != 0 && head[4] > 0 && (head[5] & 0x80) != 0;
      // Where files were joined, it starts again with a frame.
      const bool starts_anew = counter == 0 && (head[1] & 0x40) != 0;
      if (last >= 0 && counter != last && counter != (last + 1) % 16 &&
          !is_marked_jump && !starts_anew)
        return true;
      last = counter;
    }
    if (block.size() < kBlockBytes) return false;
    offset += at == std::string::npos ? block.size() : at;
  }
}

}  // namespace lexivox
