#include "base/binary_reader.h"

#include "base/error.h"

namespace lexivox {

std::string_view BinaryReader::ReadBytes(size_t count) {
  if (count > bytes_.size() - position_) Reject("the file ends too early");
  position_ += count;
  return bytes_.substr(position_ - count, count);
}

std::string_view BinaryReader::ReadUntil(std::string_view terminator) {
  const std::string_view bytes = ReadBytes(rest().find(terminator));
  position_ += terminator.size();
  return bytes;
}

uint32_t BinaryReader::ReadCount(std::string_view what, uint32_t min,
                                 uint32_t max) {
  const auto count = Read<uint32_t>();
  if (count < min || count > max) {
    Reject(fmt::format("the number of {} is {}, outside {} to {}", what, count,
                       min, max));
  }
  return count;
}

void BinaryReader::Reject(std::string_view problem) const {
  Fail("{}: byte {}: {}; it is damaged or of another kind, so get it again",
       name_, position_, problem);
}

}  // namespace lexivox
