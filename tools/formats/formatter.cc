#include "tools/formats/formatter.h"

#include <fmt/format.h>

namespace lexivox {

std::string Subject::IdOfChannel(int channel) const {
  return is_split() ? fmt::format("{}-ch{}", id, NumberOf(channel)) : id;
}

}  // namespace lexivox
