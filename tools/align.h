#ifndef LEXIVOX_TOOLS_ALIGN_H_
#define LEXIVOX_TOOLS_ALIGN_H_

#include <string>

#include "tools/decode_options.h"

namespace lexivox {

struct AlignOptions {
  AlignOptions() { decode.default_format = "jsonl"; }

  DecodeOptions decode;
  std::string recording;
  std::string text;
};

int RunAlign(const AlignOptions& options);

}  // namespace lexivox

#endif  // LEXIVOX_TOOLS_ALIGN_H_
