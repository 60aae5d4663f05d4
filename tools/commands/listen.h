#ifndef LEXIVOX_TOOLS_COMMANDS_LISTEN_H_
#define LEXIVOX_TOOLS_COMMANDS_LISTEN_H_

#include <string>

#include "tools/batch/decode_options.h"

namespace lexivox {

struct ListenOptions {
  DecodeOptions decode;
  std::string input;  // Empty for a microphone.
  std::string device;
  bool list_devices = false;
};

int RunListen(const ListenOptions& options);

}  // namespace lexivox

#endif  // LEXIVOX_TOOLS_COMMANDS_LISTEN_H_
