#ifndef LEXIVOX_TOOLS_COMMANDS_TRANSCRIBE_H_
#define LEXIVOX_TOOLS_COMMANDS_TRANSCRIBE_H_

#include <string>
#include <vector>

#include "tools/batch/decode_options.h"

namespace lexivox {

struct TranscribeOptions {
  DecodeOptions decode;
  std::vector<std::string> files;
  std::string list;
  std::string segments;
  std::string utt2spk;
  std::string shard;
  int num_threads = 1;
  bool resume = false;
  bool splits_channels = false;
};

int RunTranscribe(const TranscribeOptions& options);

}  // namespace lexivox

#endif  // LEXIVOX_TOOLS_COMMANDS_TRANSCRIBE_H_
