#ifndef LEXIVOX_BASE_FLOAT_BITS_H_
#define LEXIVOX_BASE_FLOAT_BITS_H_

#include <cstdint>
#include <cstring>

namespace lexivox {

inline uint32_t BitsOfFloat(float value) {
  uint32_t bits = 0;
  std::memcpy(&bits, &value, sizeof(bits));
  return bits;
}

inline float FloatOfBits(uint32_t bits) {
  float value = 0;
  std::memcpy(&value, &bits, sizeof(value));
  return value;
}

// The upper half, rounded.
inline uint32_t ToBfloat16(float value) {
  return (BitsOfFloat(value) + 0x8000) >> 16;
}

}  // namespace lexivox

#endif  // LEXIVOX_BASE_FLOAT_BITS_H_
