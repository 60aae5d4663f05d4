#ifndef LEXIVOX_TOOLS_OVERWRITE_GUARD_H_
#define LEXIVOX_TOOLS_OVERWRITE_GUARD_H_

#include <filesystem>
#include <string>

#include "tools/console.h"

namespace lexivox {

// Throws UsageError if writing `output` would destroy `input`.
inline void RefuseToOverwrite(const std::string& input,
                              const std::string& output) {
  std::error_code ignored;
  if (std::filesystem::is_regular_file(output, ignored) &&
      std::filesystem::equivalent(input, output, ignored))
    throw UsageError(output + ": is also an input; give -o another name");
}

}  // namespace lexivox

#endif  // LEXIVOX_TOOLS_OVERWRITE_GUARD_H_
