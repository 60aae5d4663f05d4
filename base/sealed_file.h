#ifndef LEXIVOX_BASE_SEALED_FILE_H_
#define LEXIVOX_BASE_SEALED_FILE_H_

#include <cstdint>
#include <string>
#include <string_view>

#include "base/binary_reader.h"

namespace lexivox {

// A stored binary format: a magic, a 32-bit version, a body and an XXH3
// checksum of those three.
struct SealedFormat {
  std::string_view magic;
  uint32_t version;
  std::string_view description;  // Such as "an acoustic model".

  std::string Seal(std::string_view body) const;
  // A reader at the start of the body, which ends where the body does. Throws
  // if the bytes are of another kind, newer, cut or damaged.
  BinaryReader Unseal(std::string_view bytes, const std::string& name) const;
};

template <class T>
void AppendValue(T value, std::string* bytes) {
  bytes->append(reinterpret_cast<const char*>(&value), sizeof(T));
}

// Each in 32 bits, for BinaryReader::ReadCount().
template <class... Counts>
void AppendCounts(std::string* bytes, Counts... counts) {
  (AppendValue(static_cast<uint32_t>(counts), bytes), ...);
}

}  // namespace lexivox

#endif  // LEXIVOX_BASE_SEALED_FILE_H_
