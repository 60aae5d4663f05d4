#ifndef LEXIVOX_TOOLS_COMMANDS_ALIGN_H_
#define LEXIVOX_TOOLS_COMMANDS_ALIGN_H_

#include <string>

#include "tools/batch/decode_options.h"

namespace lexivox {

struct AlignOptions {
  AlignOptions() { decode.default_format = "jsonl"; }

  DecodeOptions decode;
  std::string recording;
  std::string text;

  std::string corpus;  // In place of those two.
  std::string shard;
  int num_threads = 1;
  bool resume = false;
};

int RunAlign(const AlignOptions& options);

}  // namespace lexivox

#endif  // LEXIVOX_TOOLS_COMMANDS_ALIGN_H_
